using Aisleway.Floors;

namespace Aisleway.Formats.Sites;

/// <summary>Reads a site from a LIF file or an openTCS model. What is mended or ignored goes to the file's notes.</summary>
internal static class SiteReader
{
    public static bool IsOne(TextFile file) => SiteFormats.KindOf(file) is not null;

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
}
