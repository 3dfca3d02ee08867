namespace Aisleway.Server.Vda5050;

/// <summary>The standard's names for the actions that we use.</summary>
internal static class ActionTypes
{
    public const string Pick = "pick", Drop = "drop", StartCharging = "startCharging";

    public const string StateRequest = "stateRequest", FactsheetRequest = "factsheetRequest", CancelOrder = "cancelOrder";
    public const string StartPause = "startPause", StopPause = "stopPause", StopCharging = "stopCharging";
    public const string ClearInstantActions = "clearInstantActions";

    public static bool IsWork(string type) => type is Pick or Drop or StartCharging;

    public static bool IsInstant(string? type) =>
        type is StateRequest or FactsheetRequest or CancelOrder or StartPause or StopPause or StopCharging or ClearInstantActions;
}
