namespace Aisleway.Formats;

/// <summary>The text of an input, and its name for error messages. Every reader starts from one of these.</summary>
internal sealed class TextFile(string? name, string text)
{
    private const int ShortestLikelyRow = 8;

    private (string Title, TextFile File)[] _sheets = [];

    // Whether this is one sheet, as opposed to a workbook from which one is still to be chosen.
    private bool _isNamed;

    public string? Name { get; } = name;

    /// <summary>The text, with <c>\n</c> for every kind of line end, and without the Ctrl-Z that old programs add.</summary>
    public string Text { get; } = text.TrimStart('\uFEFF').TrimEnd('\x1A').Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>What the readers have passed over, and a person should hear of. A workbook's sheets share its list.</summary>
    public List<string> Notes { get; private init; } = [];

    /// <summary>The titles of its sheets, if it is a workbook.</summary>
    public IEnumerable<string> SheetTitles => _sheets.Select(sheet => sheet.Title);

    /// <summary>The sheets from which one is still to be chosen.</summary>
    public IEnumerable<TextFile> Sheets => _isNamed ? [] : _sheets.Select(sheet => sheet.File);

    /// <summary>Whether it comes from a workbook.</summary>
    public bool IsSheet => Source is not null;

    /// <summary>About how many rows it has, so that a long list need not grow by doubling.</summary>
    public int LikelyRows => Math.Min(Text.AsSpan().Count('\n') + 1, Math.Min(Text.Length / ShortestLikelyRow, Limits.Tasks));

    public Worksheet? Source { get; private init; }

    /// <summary>Reads a file or, given <c>FILE#SHEET</c>, one sheet of a workbook.</summary>
    public static TextFile Load(string name)
    {
        var (path, part) = Split(name);
        var file = WithinMemory(path, () => Decode(path, FileBytes.Read(path)));
        if (part is null) return file;
        return file.SheetTitled(part)?.Chosen()
            ?? throw file.Refuse($"there is no sheet '{part}'{Spelling.Suggestion(part, file.SheetTitles)}");
    }

    /// <summary>Does some reading, for which a file within the limits may still be too large on a small machine.</summary>
    public static T WithinMemory<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException)
        {
            throw new InputException("the file is too large to be read in the memory that is free", name);
        }
    }

    /// <summary>The file that a name stands for and, if it is <c>FILE#PART</c>, the part.</summary>
    public static (string Path, string? Part) Split(string name) =>
        name.LastIndexOf('#') is > 0 and var mark && !File.Exists(name) && File.Exists(name[..mark])
            ? (name[..mark], name[(mark + 1)..])
            : (name, null);

    public static TextFile Decode(string? name, byte[] bytes)
    {
        ForeignFiles.RefuseBinary(bytes, name);
        if (!Workbook.IsOne(bytes)) return new(name, Encodings.Decode(bytes, name));
        List<string> notes = [];
        var sheets = Workbook.Sheets(bytes, name, notes);
        var files = new (string, TextFile)[sheets.Count];
        foreach (var (index, sheet) in sheets.Index())
            files[index] = (sheet.Title,
                new($"{name}#{sheet.Title}", sheet.Text) { Notes = notes, Source = sheet, _sheets = files, _isNamed = true });
        return new(name, sheets[0].Text) { Notes = notes, Source = sheets[0], _sheets = files };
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
    /// Of a workbook with several sheets, the one that has the given title, or else the only one that fits, or else the likeliest
    /// or the first. Any other file is its own sheet.
    /// </summary>
    public TextFile Sheet(string title, Func<TextFile, bool> fits, Func<TextFile?>? likeliest = null, string otherRemedy = "")
    {
        if (_sheets.Length < 2 || _isNamed) return Chosen();
        if (SheetTitled(title) is { } named) return named.Chosen();
        return Array.FindAll(_sheets, sheet => fits(sheet.File)) switch
        {
            [] => (likeliest?.Invoke() ?? _sheets[0].File).Chosen(),
            [var only] => only.File.Chosen(),
            var several => throw Refuse(
                $"the sheets {string.Join(" and ", several.Select(sheet => $"'{sheet.Title}'"))} could each hold the {title}; "
                + $"name one, as in {several[0].File.Name}{otherRemedy}"),
        };
    }

    /// <summary>A sheet of the same workbook.</summary>
    public TextFile? SheetTitled(string title) =>
        Array.Find(_sheets, sheet => Spelling.Key(sheet.Title) == Spelling.Key(title)).File;

    /// <summary>In a sheet, the address such as B2 of a line's value, counted from 0. Null in any other file.</summary>
    public string? AddressOf(int line, int column) =>
        Source is null ? null : $"{Worksheet.ColumnName(Source.Margin + column)}{line}";

    /// <summary>In a sheet, a number with the words that its format adds, such as a unit. Null for any other value.</summary>
    public string? LabelledAt(int line, int column) =>
        Source?.Labelled.TryGetValue((line, Source.Margin + column), out var cell) == true ? cell.Label.Show(cell.Number) : null;

    /// <summary>The lines that are not blank, without the white space round them.</summary>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        for (int number = 1, start = 0; start < Text.Length; number++)
        {
            int end = Text.IndexOf('\n', start) is >= 0 and var found ? found : Text.Length;
            string line = Text.AsSpan(start..end).Trim().ToString();
            start = end + 1;
            if (line.Length > 0) yield return (number, line);
        }
    }

    public InputException Refuse(string cause, int? line = null) => new(cause, Name, line);

    /// <summary>Tells what is hidden in a sheet, now that it is the one to be read.</summary>
    private TextFile Chosen()
    {
        if (Source?.Note is { } note && !Notes.Contains(note)) Notes.Add(note);
        return this;
    }
}
