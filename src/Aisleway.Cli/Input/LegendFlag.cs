using System.CommandLine;
using Aisleway.Formats;

namespace Aisleway.Cli;

/// <summary>The flag that says what the texts and colours of a drawing stand for.</summary>
internal static class LegendFlag
{
    public const string Name = "--legend", Key = "legend";

    public static Option<string> New() => Flags.Text(
        Name,
        "What the layout's own letters and colours stand for, such as \"X=wall, green=pick station\"; or a file of those.",
        "TEXT");

    /// <summary>The entries that were typed, or that the file of that name holds, a line each.</summary>
    public static string? Read(string? value)
    {
        if (!File.Exists(value)) return value;
        var file = TextFile.Load(value);
        return string.Join(", ", file.Text.Contains('=')
            ? file.Lines().Select(line => line.Text)
            : Csv.Rows(file, Csv.SeparatorsOf(file)[0]).Select(row => string.Join('=', row.Values.Take(2))));
    }

    public static string? PathOf(string? value) => File.Exists(value) ? value : null;
}
