using System.Text.RegularExpressions;

namespace Aisleway.Formats;

/// <summary>Knows a site's file by its content, without reading it.</summary>
internal static partial class SiteFormats
{
    // The first element, after any declarations and comments.
    private const string ModelRoot = @"\A(?>\s*(?:<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>))*\s*<(\w+:)?model\b";

    /// <summary>What a site's file is called in a message. Null for any other file.</summary>
    public static string? KindOf(TextFile file) => IsLif(file) ? "a LIF file" : IsOpenTcs(file) ? "an openTCS model" : null;

    // A scenario with 'layouts' for 'layout' is still a scenario.
    public static bool IsLif(TextFile file) =>
        JsonFile.IsOne(file) && LifKey().IsMatch(file.Text) && !AislewayFormat().IsMatch(file.Text);

    private static bool IsOpenTcs(TextFile file) => OpenTcsRoot().IsMatch(file.Text);

    [GeneratedRegex(@"""(layouts|metaInformation|lifVersion)""\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex LifKey();

    [GeneratedRegex(@"""format""\s*:\s*""aisleway-", RegexOptions.IgnoreCase)]
    private static partial Regex AislewayFormat();

    [GeneratedRegex(ModelRoot, RegexOptions.Singleline)]
    private static partial Regex OpenTcsRoot();
}
