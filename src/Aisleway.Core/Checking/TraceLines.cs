using System.Text.Json;
using System.Text.Json.Serialization;

namespace Aisleway.Checking;

internal sealed record TraceHeader(
    string[] Layout, TraceRobot[] Robots, int PickTime = 0, bool Turning = false, bool Reslot = false,
    TraceBattery? Battery = null);

internal sealed record TraceRobot(string Id, int X, int Y);

internal sealed record TraceBattery(int Capacity, int Move, int LoadedMove, int Charge);

internal sealed record TraceStep(int T, string? Moves = null, JsonElement[]? Events = null)
{
    public static string? TextOf(JsonElement element, string key) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(key, out var value)
            && value.ValueKind == JsonValueKind.String
            ? value.GetString()
            : null;
}

internal sealed record TraceEvent(
    string Type, string? Task = null, int? Robot = null, int? X = null, int? Y = null, TraceCell? Station = null, int PickTime = 0);

internal sealed record TraceCell(int X, int Y);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(TraceHeader))]
[JsonSerializable(typeof(TraceStep))]
[JsonSerializable(typeof(TraceEvent))]
internal sealed partial class TraceJson : JsonSerializerContext;
