using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Formats.Sites;

internal static class SiteJson
{
    /// <summary>A run's figures, and under <c>status</c> how it ended.</summary>
    public static JsonObject Of(SiteFleet fleet, RunStatus status)
    {
        var json = JsonSerializer.SerializeToNode(fleet.Summarise(), JsonSerializerOptions.Web)!.AsObject();
        json.Insert(0, "status", SummaryJson.NameOf(status));
        if (fleet.Parts.Batteries is null) json.Remove("leastCharge");
        if (fleet.Stall is { } stall) json["stall"] = stall;
        return json;
    }
}
