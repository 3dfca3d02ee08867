using System.Text.Json;

namespace Aisleway.Checking;

/// <summary>
/// An event of any type in a timeline or a version 2 trace. Its time is in seconds or in steps. A key that is missing, or not
/// of its usual form, is null.
/// </summary>
internal sealed record TripEvent(
    string Type, double Time, string? Task = null, int? Robot = null, Cell? Cell = null, Cell? Station = null,
    double? PickTime = null)
{
    /// <summary>On a site, the place where a task's load is lifted.</summary>
    public string? From { get; init; }

    public string? To { get; init; }

    public string? Order { get; init; }

    public string? Receipt { get; init; }

    public string? Sku { get; init; }

    public int? Units { get; init; }

    public IReadOnlyList<OrderLine>? Lines { get; init; }

    /// <summary>Reads an object that has a type.</summary>
    public static TripEvent Of(JsonElement json, double time) => new(
        TraceStep.TextOf(json, "type")!, time, IdOf(json, "task"), WholeOf(json, "robot"), CellOf(json),
        json.TryGetProperty("station", out var station) ? CellOf(station) : null, NumberOf(json, "pickTime"))
    {
        From = IdOf(json, "from"),
        To = IdOf(json, "to"),
        Order = IdOf(json, "order"),
        Receipt = IdOf(json, "receipt"),
        Sku = IdOf(json, "sku"),
        Units = WholeOf(json, "units"),
        Lines = json.TryGetProperty("lines", out var lines) ? LinesOf(lines) : null,
    };

    public static double? NumberOf(JsonElement json, string key) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(key, out var value) ? NumberOf(value) : null;

    public static double? NumberOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number) ? number : null;

    public static int? WholeOf(JsonElement json, string key) => Whole(NumberOf(json, key));

    public static Cell? CellOf(JsonElement json) => WholeOf(json, "x") is { } x && WholeOf(json, "y") is { } y ? new(x, y) : null;

    /// <summary>A name, which other programs may write as a number.</summary>
    public static string? IdOf(JsonElement json, string key) =>
        json.TryGetProperty(key, out var id) && id.ValueKind != JsonValueKind.Null ? id.ToString() : null;

    /// <summary>The rule that this event breaks.</summary>
    public BrokenRuleException Offence(string offence) => new(this switch
    {
        { Task: not null } => $"{Type} of task '{Task}': {offence}",
        { Order: not null } => $"{(Type == "order" ? "" : $"{Type} for ")}order '{Order}': {offence}",
        { Receipt: not null } => $"{(Type == "receipt" ? "" : $"{Type} for ")}receipt '{Receipt}': {offence}",
        _ => $"{Type}: {offence}",
    });

    private static int? Whole(double? number) =>
        number is >= int.MinValue and <= int.MaxValue && double.IsInteger(number.Value) ? (int)number : null;

    private static List<OrderLine>? LinesOf(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object) return null;
        List<OrderLine> lines = [];
        foreach (var line in json.EnumerateObject())
        {
            if (Whole(NumberOf(line.Value)) is not { } units) return null;
            lines.Add(new(line.Name, units));
        }
        return lines;
    }
}
