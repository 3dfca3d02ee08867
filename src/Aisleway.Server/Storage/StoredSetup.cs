namespace Aisleway.Server.Storage;

/// <summary>The floor, the robots as they began, and the settings.</summary>
internal sealed record StoredSetup(IReadOnlyList<string> Layout, IReadOnlyList<Robot> Robots, FleetOptions Options)
{
    public static StoredSetup Of(Fleet fleet) => new(fleet.Layout.Rows, fleet.Robots, fleet.Options);
}
