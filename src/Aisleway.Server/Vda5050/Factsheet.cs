using System.Text.Json;

namespace Aisleway.Server.Vda5050;

/// <summary>What a robot says that it can take. Where it says nothing, nothing is ruled out.</summary>
internal sealed class Factsheet
{
    private readonly Dictionary<string, bool>? _isRequiredByField;
    private readonly Dictionary<string, JsonElement> _actions = [];

    // Of each pair of keys, the first is that of 2.x and the second that of 3.0.
    private Factsheet(JsonElement root)
    {
        var limits = Find(root, "protocolLimits");
        var strings = Find(limits, "maxStringLens", "maximumStringLengths");
        var arrays = Find(limits, "maxArrayLens", "maximumArrayLengths");
        var timing = Find(limits, "timing");
        var features = Find(root, "protocolFeatures");
        LongestId = Limit(Find(strings, "idLen", "maximumIdLength"));
        HasNumericIds = Find(strings, "idNumericalOnly").ValueKind == JsonValueKind.True;
        MostNewNodes = Math.Max(1, Math.Min(Limit(Find(arrays, "order.nodes")) - 1, Limit(Find(arrays, "order.edges"))));
        MostNodesAhead =
            Math.Max(1, Math.Min(Limit(Find(arrays, "state.nodeStates")) - 1, Limit(Find(arrays, "state.edgeStates"))));
        OrderInterval = Seconds(Find(timing, "minOrderInterval", "minimumOrderInterval"));
        StateInterval = Seconds(Find(timing, "minStateInterval", "minimumStateInterval"));
        TopSpeed = Positive(Find(Find(root, "physicalParameters"), "speedMax", "maximumSpeed"));
        Steers = Text(Find(Find(root, "typeSpecification"), "agvKinematic", "mobileRobotKinematics")) is { } kind
            && !kind.StartsWith("OMNI", StringComparison.Ordinal);
        foreach (var action in Items(Find(features, "agvActions", "mobileRobotActions")))
            _actions[Text(Find(action, "actionType")) ?? ""] = action;
        if (Find(features, "optionalParameters") is { ValueKind: JsonValueKind.Array } fields)
            _isRequiredByField = FieldsIn(fields);
    }

    public static Factsheet Blank { get; } = new(default);

    public int LongestId { get; }

    public bool HasNumericIds { get; }

    /// <summary>In one message, besides the node that it begins with.</summary>
    public int MostNewNodes { get; }

    public int MostNodesAhead { get; }

    /// <summary>The least time between two orders.</summary>
    public TimeSpan OrderInterval { get; }

    /// <summary>The least time between two states, by which an answer may therefore be late.</summary>
    public TimeSpan StateInterval { get; }

    public double? TopSpeed { get; }

    /// <summary>Whether it is known to face the way that it drives.</summary>
    public bool Steers { get; }

    public IEnumerable<string> RequiredFields => _isRequiredByField?.Keys.Where(Requires) ?? [];

    /// <summary>Null for anything that is not JSON.</summary>
    public static Factsheet? Parse(byte[] payload)
    {
        try
        {
            return new(JsonElement.Parse(payload));
        }
        // A key that is not valid Unicode throws only when it is looked at.
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Whether an optional field of an order may be sent. It is named by the last part of its path.</summary>
    public bool Allows(string field) => _isRequiredByField?.ContainsKey(field) != false;

    public bool Requires(string field) => _isRequiredByField?.GetValueOrDefault(field) == true;

    /// <summary>Whether it names an optional field, and does not merely fail to rule it out.</summary>
    public bool Lists(string field) => _isRequiredByField?.ContainsKey(field) == true;

    public bool ListsAction(string type) => _actions.ContainsKey(type);

    /// <summary>Many factsheets list only the actions that handle loads, which says nothing about the instant ones.</summary>
    public bool AllowsInstantAction(string type) => _actions.ContainsKey(type) || !_actions.Keys.Any(ActionTypes.IsInstant);

    public bool AllowsParameter(string actionType, string key) => !_actions.TryGetValue(actionType, out var action)
        || Items(Find(action, "actionParameters")).Any(parameter => Text(Find(parameter, "key")) == key);

    // Makers write a path with or without its first parts and brackets. To list a field is to list those that hold it.
    private static Dictionary<string, bool> FieldsIn(JsonElement list)
    {
        Dictionary<string, bool> isRequired = new(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in list.EnumerateArray())
        {
            string[] path = (Text(Find(entry, "parameter")) ?? "").Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
            if (path is [] or ["state" or "visualization", ..]) continue;
            if (path is [.., "allowedDeviationXY", _]) path = path[..^1];
            foreach (string part in path) isRequired.TryAdd(part, false);
            isRequired[path[^1]] |= Text(Find(entry, "support")) == "REQUIRED";
        }
        return isRequired;
    }

    private static JsonElement Find(JsonElement owner, params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
            if (owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(key, out var value)) return value;
        return default;
    }

    private static JsonElement[] Items(JsonElement list) => list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    private static string? Text(JsonElement value) => value.ValueKind == JsonValueKind.String ? LenientJson.TextOf(value) : null;

    // Zero stands for no limit.
    private static double? Positive(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.GetDouble() is > 0 and <= double.MaxValue and var number ? number : null;

    private static int Limit(JsonElement value) => (int)Math.Clamp(Positive(value) ?? int.MaxValue, 1, int.MaxValue);

    private static TimeSpan Seconds(JsonElement value) =>
        TimeSpan.FromSeconds(Math.Min(Positive(value) ?? 0, StateReport.LongestInterval.TotalSeconds));
}
