using System.Text.RegularExpressions;
using Aisleway.Common;

namespace Aisleway.Cli;

/// <summary>A mixed fleet as it is typed: <c>fast=8+cheap=4</c>. A type's name may hold a plus itself.</summary>
internal static partial class FleetMix
{
    public static bool IsOne(string text) => text.Contains('=') && !File.Exists(Formats.TextFile.Split(text).Path);

    /// <summary>Each type, and what stands after its equals sign.</summary>
    public static (string Type, string Count)[] PartsOf(string text)
    {
        var mix = Mix().Match(text);
        if (!mix.Success) throw Refuse(text);
        var types = mix.Groups["type"].Captures.Select(type => type.Value.Trim());
        return [.. types.Zip(mix.Groups["count"].Captures.Select(count => count.Value))];
    }

    public static string TextOf(IEnumerable<(string Type, string Count)> parts) =>
        string.Join('+', parts.Select(part => $"{part.Type}={part.Count}"));

    /// <summary>The counts by type, in the order given.</summary>
    public static OrderedDictionary<string, int> Parse(string text)
    {
        OrderedDictionary<string, int> counts = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (type, written) in PartsOf(text))
        {
            if (Numbers.Int(written) is not (>= 0 and <= Limits.Robots and var count))
                throw new InputException($"a fleet has from 0 to {Limits.Robots} robots of a type, not '{Quote.Shorten(written)}'");
            if (!counts.TryAdd(type, count)) throw new InputException($"--robots names the type '{Quote.Shorten(type)}' twice");
        }
        return counts;
    }

    private static InputException Refuse(string text) =>
        new($"'{Quote.Shorten(text)}' is neither a file nor a mixed fleet, such as fast=8+cheap=4");

    [GeneratedRegex(@"^\s*(?:(?<type>[^=\s][^=]*)=\s*(?<count>[^=+\s]+)\s*(?:\+\s*(?!$)|$))+$")]
    private static partial Regex Mix();
}
