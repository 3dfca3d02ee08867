namespace Aisleway.Cli;

internal static class ShellCommand
{
    /// <summary>A line for a POSIX shell that starts this very program again, with other arguments.</summary>
    public static string For(string[] arguments)
    {
        string host = Environment.ProcessPath ?? "dotnet";
        string[] program =
            Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, typeof(ShellCommand).Assembly.Location] : [host];
        return string.Join(' ', program.Concat(arguments).Select(Quoted));
    }

    private static string Quoted(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-./:,=+".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
