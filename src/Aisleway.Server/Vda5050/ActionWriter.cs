using System.Text.Json.Nodes;
using Aisleway.Floors;

namespace Aisleway.Server.Vda5050;

/// <summary>Writes the actions of an order: those that do the work, and those that a site asks for on the way.</summary>
internal sealed class ActionWriter(RobotMap map, RobotChannel channel)
{
    /// <summary>
    /// It goes by a site's own name for it only if the robot's factsheet lists that name. The fleet file's parameters win over the
    /// site's.
    /// </summary>
    public JsonObject ForWork(OrderAction action, int cell)
    {
        var own = (map.SiteNodeOf(cell, channel.Vehicle)?.Actions ?? []).Where(offered => StandardTypeOf(offered) == action.Type)
            .OrderBy(offered => offered.Type != action.Type)
            .FirstOrDefault(offered => offered.Type == action.Type || channel.Factsheet.ListsAction(offered.Type));
        string type = own?.Type ?? action.Type;
        var parameters = map.ParametersOf(action.Type, cell, channel.Vehicle.Actions)
            .Select(parameter => (Key: parameter.Name, Value: JsonNode.Parse(parameter.Value.GetRawText())))
            .UnionBy(ParametersOf(own), parameter => parameter.Key)
            .Where(parameter => channel.Factsheet.AllowsParameter(type, parameter.Key));
        return Written(action.Id, type, "HARD", parameters);
    }

    /// <summary>
    /// Lifts, drops and charges are left out, even if they are marked as required: they are done when the plan says. So is what
    /// a device does.
    /// </summary>
    public JsonArray OnEveryPass(IEnumerable<SiteAction>? actions) =>
    [
        .. (actions ?? []).Where(action => action is { IsRequired: true, IsPeripheral: false } && !ActionTypes.IsWork(action.Type))
            .Select(action => Written(channel.NewId("site"), action.Type, action.BlockingType, ParametersOf(action))),
    ];

    private static string? StandardTypeOf(SiteAction action) => action.Type switch
    {
        _ when action.IsPeripheral => null,
        _ when ActionTypes.IsWork(action.Type) => action.Type,
        _ when action.IsRequired || action.Type == ActionTypes.StopCharging => null,
        _ when ActionNames.IsCharging(action.Type) => ActionTypes.StartCharging,
        _ when ActionNames.IsLifting(action.Type) => ActionTypes.Pick,
        _ when ActionNames.IsDropping(action.Type) => ActionTypes.Drop,
        _ => null,
    };

    private static IEnumerable<(string Key, JsonNode? Value)> ParametersOf(SiteAction? action) =>
        (action?.Parameters ?? []).Select(parameter => (parameter.Key, (JsonNode?)parameter.Value));

    private static JsonObject Written(
        string id, string type, string blocking, IEnumerable<(string Key, JsonNode? Value)> parameters)
    {
        var json = new JsonObject { ["actionId"] = id, ["actionType"] = type, ["blockingType"] = blocking };
        JsonArray list =
            [.. parameters.Select(parameter => new JsonObject { ["key"] = parameter.Key, ["value"] = parameter.Value })];
        if (list.Count > 0) json["actionParameters"] = list;
        return json;
    }
}
