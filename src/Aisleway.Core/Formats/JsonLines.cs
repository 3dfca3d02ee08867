using System.Text.Json;
using Aisleway.Checking;

namespace Aisleway.Formats;

/// <summary>The lines of a trace or a timeline, read one at a time. The first is a header that names the format.</summary>
internal sealed class JsonLines(TextReader text, string? fileName)
{
    private const int MostBlankLines = 1_000_000;

    private readonly LineReader _lines = new(text, fileName);
    private string? _header;

    /// <summary>The first line. It is kept, so that a reader can be chosen by it even for a pipe.</summary>
    public string Header => _header ??= Next() ?? throw new InputException("the file is empty", fileName);

    /// <summary>The header, if it is an object that names this format.</summary>
    /// <exception cref="JsonException">The header is not well formed.</exception>
    public JsonElement? HeaderOf(string format, int newestVersion, string kind)
    {
        var header = Header.AsSpan().TrimStart().StartsWith('{') ? JsonElement.Parse(Header) : default;
        if (TripEvent.TextOf(header, "format") != format) return null;
        string given = header.TryGetProperty("version", out var value) ? value.GetRawText() : "missing";
        if (Enumerable.Range(1, newestVersion).Any(version => given == $"{version}")) return header;
        string known = newestVersion == 1 ? "version 1" : $"versions 1 to {newestVersion}";
        throw Refuse($"the {kind}'s version is {given}; this program reads {known}");
    }

    /// <summary>Runs a check that reads these lines, and names the one that breaks a rule or is not JSON.</summary>
    public T Check<T>(string kind, Func<T> check) where T : Verdict
    {
        try
        {
            var verdict = check();
            return verdict.BrokenRule is null ? verdict : verdict with { Line = _lines.Number };
        }
        catch (JsonException error)
        {
            string place = $"character {error.BytePositionInLine + 1}{(error.Path is null or "$" ? "" : $" ({error.Path})")}";
            throw Refuse($"the line is not valid JSON of the form that a {kind} has, near {place}");
        }
    }

    /// <summary>The lines after the header. One has broken no rule once the next is asked for.</summary>
    public IEnumerable<T> Body<T>(Func<string, T> parse, Action<T>? onLegal)
    {
        while (Next() is { } line)
        {
            var parsed = parse(line);
            yield return parsed;
            onLegal?.Invoke(parsed);
        }
    }

    public InputException Refuse(string cause) => new(cause, fileName, _lines.Number);

    /// <summary>The next line that is not blank.</summary>
    private string? Next()
    {
        for (int blanks = 0; _lines.Next() is { } line; blanks++)
        {
            if (blanks > MostBlankLines) throw Refuse($"there are more than {MostBlankLines:N0} blank lines in a row");
            if (JsonFile.HasHalfCharacter(line)) throw Refuse(@"a \u escape gives only half of a character");
            if (!string.IsNullOrWhiteSpace(line)) return line;
        }
        return null;
    }
}
