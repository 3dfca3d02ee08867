using System.Text.RegularExpressions;
using Aisleway.Floors;

namespace Aisleway.Formats.Sites;

/// <summary>Reads a site from a LIF file or an openTCS model. What is mended or ignored goes to the file's notes.</summary>
internal static partial class SiteReader
{
    // The first element, after any declarations and comments.
    private const string ModelRoot = @"\A(?>\s*(?:<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>))*\s*<(\w+:)?model\b";

    /// <summary>What a site's file is called in a message. Null for any other file.</summary>
    public static string? KindOf(TextFile file) =>
        IsLif(file) ? "a LIF file" : OpenTcsRoot().IsMatch(file.Text) ? "an openTCS model" : null;

    // A scenario with 'layouts' for 'layout' is still a scenario.
    public static bool IsLif(TextFile file) =>
        JsonFile.IsOne(file) && LifKey().IsMatch(file.Text) && !AislewayFormat().IsMatch(file.Text);

    public static bool IsOne(TextFile file) => KindOf(file) is not null;

    /// <summary>Of a LIF file's vehicle types it takes the one given, or else the one that may drive most edges.</summary>
    public static Site Read(TextFile file, string? vehicleType = null) =>
        TextFile.WithinMemory(file.Name ?? "", () => new Site(ReadPlan(file, vehicleType), [.. file.Notes]));

    private static SitePlan ReadPlan(TextFile file, string? vehicleType)
    {
        if (JsonFile.IsOne(file)) return new LifReader(file).Read(vehicleType);
        if (!file.Text.AsSpan().TrimStart().StartsWith('<')) throw file.Refuse("this is neither a LIF file nor an openTCS model");
        if (vehicleType is not null) file.Notes.Add("the vehicle type is ignored, as all vehicles may use all of an openTCS model");
        return OpenTcsReader.Read(file);
    }

    [GeneratedRegex(@"""(layouts|metaInformation|lifVersion)""\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex LifKey();

    [GeneratedRegex(@"""format""\s*:\s*""aisleway-", RegexOptions.IgnoreCase)]
    private static partial Regex AislewayFormat();

    [GeneratedRegex(ModelRoot, RegexOptions.Singleline)]
    private static partial Regex OpenTcsRoot();
}
