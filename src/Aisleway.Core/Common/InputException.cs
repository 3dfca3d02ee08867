namespace Aisleway;

/// <summary>Input that Aisleway refuses. The message names the file and line, where known, and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string cause, string? file = null, int? line = null)
        : base(Describe(cause, file, line))
    {
        Cause = cause;
        File = file;
        Line = line;
    }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    /// <summary>The file at fault, if the input came from one.</summary>
    public string? File { get; }

    /// <summary>The line at fault, counted from 1, if there is one.</summary>
    public int? Line { get; }

    private static string Describe(string cause, string? file, int? line) => (file, line) switch
    {
        (null, null) => cause,
        (null, _) => $"line {line}: {cause}",
        (_, null) => $"{file}: {cause}",
        _ => $"{file}, line {line}: {cause}",
    };
}
