using System.Text.Json;
using Aisleway.Checking;

namespace Aisleway.Formats;

/// <summary>Reads a timeline's header, which has either a layout or a site.</summary>
internal sealed class TimelineHeaderReader(JsonElement json, Func<string, InputException> refuse)
{
    /// <exception cref="JsonException">A key of a grid's header is not of its usual form.</exception>
    public TimelineHeader Read() => json.TryGetProperty("site", out var site) ? ReadSite(site) : ReadGrid();

    private GridTimelineHeader ReadGrid()
    {
        foreach (string key in (string[])["tick", "cellSize", "topSpeed", "acceleration", "turnRate"]) Positive(key);
        if (!json.TryGetProperty("layout", out _) || !json.TryGetProperty("robots", out _)) throw RefuseFloor();

        var header = json.Deserialize(TimelineJson.Default.GridTimelineHeader)!;
        if (header.Layout.Length == 0 || header.Layout.Contains(null)) throw RefuseFloor();
        string? objection = Limits.ObjectionToFloor(header.Layout.Max(row => row.Length), header.Layout.Length);
        return objection is null ? header : throw refuse(objection);
    }

    private SiteTimelineHeader ReadSite(JsonElement site) => new(
        new TimelineSiteReader(site, refuse).Read(), Radius(), Robots(), Positive("tick"), Positive("topSpeed"),
        Positive("acceleration"), Positive("turnRate"), LiftTime());

    private double Positive(string key) =>
        TripEvent.NumberOf(json, key) is > 0 and var number ? number : throw refuse($"the header needs '{key}', a number above 0");

    private double Radius() => Positive("radius") is <= TimelineSiteReader.MostMetres and var radius
        ? radius
        : throw refuse($"the header's 'radius' must be at most {TimelineSiteReader.MostMetres} m");

    private JsonElement[] Robots() => json.TryGetProperty("robots", out var robots) && robots.ValueKind == JsonValueKind.Array
        ? [.. robots.EnumerateArray()]
        : throw refuse("the header needs 'robots', a list of ids");

    private double LiftTime()
    {
        if (!json.TryGetProperty("liftTime", out var given)) return 0;
        return TripEvent.NumberOf(given) is >= 0 and var seconds
            ? seconds
            : throw refuse("the header's 'liftTime' must be a number, 0 or more");
    }

    private InputException RefuseFloor() => refuse("the header needs a layout of rows and a list of robots");
}
