using System.Text.Json;
using System.Text.Json.Serialization;

namespace Aisleway.Checking;

internal sealed record TraceHeader(
    string[] Layout, TraceRobot[] Robots, int PickTime = 0, bool Turning = false, bool Reslot = false,
    TraceBattery? Battery = null);

internal sealed record TraceRobot(string Id, int X, int Y);

internal sealed record TraceBattery(int Capacity, int Move, int LoadedMove, int Charge);

internal sealed record TraceStep(int T, string? Moves = null, JsonElement[]? Events = null);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(TraceHeader))]
[JsonSerializable(typeof(TraceStep))]
internal sealed partial class TraceJson : JsonSerializerContext;
