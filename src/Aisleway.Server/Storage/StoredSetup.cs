namespace Aisleway.Server.Storage;

/// <summary>The floor, the robots as they began, and the settings.</summary>
internal sealed record StoredSetup(IReadOnlyList<string> Layout, IReadOnlyList<Robot> Robots, FleetOptions Options)
{
    public static StoredSetup Of(Fleet fleet) => new(fleet.Layout.Rows, fleet.Robots, fleet.Options);
}

/// <summary>A site's file as it was given, so that it is read as the original would be, and the settings.</summary>
internal sealed record StoredSite(string Text, string? VehicleType, SiteOptions Options);
