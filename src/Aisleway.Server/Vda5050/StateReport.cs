using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Aisleway.Server.Vda5050;

internal sealed record Position(
    double X = double.NaN, double Y = double.NaN, string? MapId = null, double Theta = 0, bool PositionInitialized = true);

internal sealed record NodeState(string NodeId, long SequenceId, bool Released);

internal sealed record ActionState(
    string ActionId, string ActionStatus, string? ActionType = null, string? ResultDescription = null)
{
    public bool HasEnded() => ActionStatus is "FINISHED" or "FAILED";
}

internal sealed record BatteryState(double BatteryCharge, bool Charging);

internal sealed record SafetyState(string EStop = "NONE", bool FieldViolation = false);

internal sealed record ErrorReference(string? ReferenceKey, JsonElement ReferenceValue)
{
    // Makers send a number or a string, and reading a string that is not valid Unicode would throw.
    public bool Names(long number) => ReferenceValue.ValueKind != JsonValueKind.Undefined
        && Ascii.Equals(JsonMarshal.GetRawUtf8Value(ReferenceValue).Trim((byte)'"'), $"{number}");
}

internal sealed record RobotError(
    string ErrorType, string ErrorLevel, string? ErrorDescription = null, ErrorReference[]? ErrorReferences = null);

/// <summary>A robot's state message, as far as it matters here. It is read leniently, as makers differ from the schema.</summary>
internal sealed record StateReport
{
    private static readonly JsonSerializerOptions _lenient =
        new(JsonSerializerDefaults.Web) { RespectRequiredConstructorParameters = false };

    public long HeaderId { get; init; }

    public DateTimeOffset Timestamp { get; init; }

    public string? OrderId { get; init; }

    public long OrderUpdateId { get; init; }

    public string? LastNodeId { get; init; }

    public long LastNodeSequenceId { get; init; }

    public NodeState[] NodeStates { get; init => field = [.. (value ?? []).OfType<NodeState>()]; } = [];

    public ActionState[] ActionStates
    {
        get;
        init => field = [.. (value ?? []).Where(action => action?.ActionId is not null)];
    } = [];

    public RobotError[] Errors { get; init => field = [.. (value ?? []).OfType<RobotError>()]; } = [];

    public Position? AgvPosition { get; init; }

    public bool Driving { get; init; }

    public bool? Paused { get; init; }

    /// <summary>Null if the robot cannot tell.</summary>
    public JsonElement[]? Loads { get; init; }

    public BatteryState? BatteryState { get; init; }

    public SafetyState? SafetyState { get; init; }

    public required string OperatingMode { get; init; }

    public bool IsAutomatic => OperatingMode is "AUTOMATIC" or "SEMIAUTOMATIC";

    public bool IsAtRest => !Driving && NodeStates.Length == 0
        && Array.TrueForAll(ActionStates, action =>
            action.HasEnded() || action.ActionId.StartsWith(MessageWriter.InstantPrefix, StringComparison.Ordinal));

    /// <summary>Null for anything that is no state message.</summary>
    public static StateReport? Parse(ReadOnlySpan<byte> payload)
    {
        try
        {
            return JsonSerializer.Deserialize<StateReport>(payload, _lenient);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
