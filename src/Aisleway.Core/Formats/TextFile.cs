using System.Text;
using System.Text.Unicode;

namespace Aisleway.Formats;

/// <summary>The text of an input, and its name for error messages. Every reader starts from one of these.</summary>
internal sealed class TextFile(string? name, string text)
{
    public string? Name { get; } = name;

    /// <summary>The text, with <c>\n</c> for every kind of line end.</summary>
    public string Text { get; } = text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');

    public static TextFile Load(string path)
    {
        using var stream = Open(path);
        using var bytes = new MemoryStream();
        // Reads in pieces, as a pipe has no length to check beforehand.
        var piece = new byte[1 << 16];
        for (int count; (count = stream.Read(piece)) > 0; bytes.Write(piece, 0, count))
        {
            if ((stream.CanSeek ? stream.Length : bytes.Length) > Limits.FileBytes)
                throw new InputException($"the file is larger than the limit of {Limits.FileBytes >> 20} MB", path);
        }
        return Decode(path, bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    public static TextFile Decode(string? name, ReadOnlySpan<byte> bytes) => new(name, TextOf(bytes, name));

    public static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a file"
                : error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file"
                : $"the file cannot be read: {error.Message}";
            throw new InputException(cause, path);
        }
    }

    /// <summary>The lines that are not blank, without the white space round them.</summary>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        using var reader = new StringReader(Text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
            if (!string.IsNullOrWhiteSpace(line)) yield return (number, line.Trim());
    }

    public InputException Refuse(string cause, int? line = null) => new(cause, Name, line);

    private static string TextOf(ReadOnlySpan<byte> bytes, string? path)
    {
        switch (bytes)
        {
            case [0xFF, 0xFE, 0, 0, ..]:
                return Encoding.UTF32.GetString(bytes);
            case [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..]:
                return Encoding.Unicode.GetString(bytes);
            case [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..]:
                return Encoding.BigEndianUnicode.GetString(bytes);
            case [(byte)'P', (byte)'K', 3, 4, ..]:
                throw new InputException("this is a workbook or an archive, not text; save it as CSV", path);
        }
        if (bytes.Contains((byte)0)) throw new InputException("this is not a text file", path);
        if (Utf8.IsValid(bytes)) return Encoding.UTF8.GetString(bytes);
        string lossy = Encoding.UTF8.GetString(bytes);
        int line = lossy.AsSpan(0, lossy.IndexOf('\uFFFD')).Count('\n') + 1;
        throw new InputException("the text is neither UTF-8 nor UTF-16; save it as UTF-8", path, line);
    }
}
