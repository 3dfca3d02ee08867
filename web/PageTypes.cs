using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Viewer;

/// <summary>What a page carries of the robots' types, for <c>floor/robot-types.ts</c>.</summary>
internal static class PageTypes
{
    /// <summary>Takes the type of each robot.</summary>
    public static JsonNode? Of(IEnumerable<(string Name, double Radius)> ofRobots)
    {
        var types = ofRobots.Distinct().ToList();
        return JsonSerializer.SerializeToNode(new
        {
            names = types.Select(type => type.Name),
            radii = types.Select(type => type.Radius),
            ofRobot = ofRobots.Select(type => types.IndexOf(type)),
        });
    }
}
