namespace Aisleway.Formats;

/// <summary>The text of an input, and its name for error messages. Every reader starts from one of these.</summary>
internal sealed class TextFile(string? name, string text)
{
    private (string Title, TextFile File)[] _sheets = [];

    public string? Name { get; } = name;

    /// <summary>The text, with <c>\n</c> for every kind of line end, and without the Ctrl-Z that old programs add.</summary>
    public string Text { get; } = text.TrimStart('\uFEFF').TrimEnd('\x1A').Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>What the readers have passed over, and a person should hear of. A workbook's sheets share its list.</summary>
    public List<string> Notes { get; private init; } = [];

    /// <summary>The titles of its sheets, if it is a workbook.</summary>
    public IEnumerable<string> SheetTitles => _sheets.Select(sheet => sheet.Title);

    /// <summary>Reads a file or, given <c>FILE#SHEET</c>, one sheet of a workbook.</summary>
    public static TextFile Load(string name)
    {
        var (path, part) = Split(name);
        var file = Decode(path, BytesOf(path));
        if (part is null) return file;
        return Array.Find(file._sheets, sheet => Spelling.Key(sheet.Title) == Spelling.Key(part)).File
            ?? throw file.Refuse($"there is no sheet '{part}'{Spelling.Suggestion(part, file.SheetTitles)}");
    }

    /// <summary>The file that a name stands for and, if it is <c>FILE#PART</c>, the part.</summary>
    public static (string Path, string? Part) Split(string name) =>
        name.LastIndexOf('#') is > 0 and var mark && !File.Exists(name) && File.Exists(name[..mark])
            ? (name[..mark], name[(mark + 1)..])
            : (name, null);

    public static TextFile Decode(string? name, byte[] bytes)
    {
        if (bytes is [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new InputException("this is an old or a password-protected workbook; save it as plain xlsx or CSV", name);
        if (!Workbook.IsOne(bytes)) return new(name, Encodings.Decode(bytes, name));
        List<string> notes = [];
        var sheets = Workbook.Sheets(bytes, name, notes);
        var files = sheets.Select(sheet => (sheet.Title, new TextFile($"{name}#{sheet.Title}", sheet.Text) { Notes = notes }));
        return new(name, sheets[0].Text) { Notes = notes, _sheets = [.. files] };
    }

    public static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                _ => $"the file cannot be read: {error.Message}",
            };
            throw new InputException(cause, path);
        }
    }

    /// <summary>
    /// Of a workbook with several sheets, the one that has the given title, or else the only one that fits. Any other file
    /// is its own sheet.
    /// </summary>
    public TextFile Sheet(string title, Func<TextFile, bool> fits)
    {
        if (_sheets.Length < 2) return this;
        if (Array.Find(_sheets, sheet => Spelling.Key(sheet.Title) == Spelling.Key(title)).File is { } named) return named;
        return Array.FindAll(_sheets, sheet => fits(sheet.File)) switch
        {
            [] => _sheets[0].File,
            [var only] => only.File,
            var several => throw Refuse(
                $"the sheets {string.Join(" and ", several.Select(sheet => $"'{sheet.Title}'"))} could each hold the {title}; "
                + $"name one, as in {several[0].File.Name}"),
        };
    }

    /// <summary>The lines that are not blank, without the white space round them.</summary>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        using var reader = new StringReader(Text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
            if (!string.IsNullOrWhiteSpace(line)) yield return (number, line.Trim());
    }

    public InputException Refuse(string cause, int? line = null) => new(cause, Name, line);

    private static byte[] BytesOf(string path)
    {
        using var stream = Open(path);
        using var bytes = new MemoryStream();
        // Reads in pieces, as a pipe has no length to check beforehand.
        var piece = new byte[1 << 16];
        while (stream.Read(piece) is > 0 and var count)
        {
            if ((stream.CanSeek ? stream.Length : bytes.Length) > Limits.FileBytes)
                throw new InputException($"the file is larger than the limit of {Limits.FileBytes >> 20} MB", path);
            bytes.Write(piece, 0, count);
        }
        return bytes.ToArray();
    }
}
