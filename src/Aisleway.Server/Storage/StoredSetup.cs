using Aisleway.Floors;
using Aisleway.Simulation;

namespace Aisleway.Server.Storage;

/// <summary>A layout's rows or else a site, the robots as they began, and the settings.</summary>
internal sealed record StoredSetup(
    IReadOnlyList<string>? Layout, StoredSite? Site, IReadOnlyList<Robot> Robots, FleetOptions Options)
{
    /// <summary>On a site, the name of each vertex in the checkpoint, by which it is found again in an edited file.</summary>
    public IReadOnlyList<string>? Nodes { get; init; }

    /// <summary>How many levels a layout's rows make.</summary>
    public int Levels { get; init; } = 1;

    /// <summary>The names that a layout's drawing gives its shelves.</summary>
    public IReadOnlyList<StoredLocation> Locations { get; init; } = [];

    public static StoredSetup Of(Fleet fleet, StoredSite? site) =>
        new((fleet.Floor as Layout)?.Rows, site, fleet.Robots, fleet.Options)
        {
            Nodes = (fleet.Floor as Site)?.NodeIds,
            Levels = fleet.Floor.Levels,
            Locations =
                [.. (fleet.Floor as Layout)?.Labels.Locations.Select(place => new StoredLocation(place.Name, place.Cell)) ?? []],
        };

    public Layout ToLayout()
    {
        var labels = new LayoutLabels([.. Locations.Select(place => (place.Name, place.Cell))], AddressOf: null);
        return new(Layout!, (cause, _) => new(cause), labels, Levels);
    }
}

internal sealed record StoredLocation(string Name, Cell Cell);

/// <summary>A site's file as it was given, so that it is read as the original would be, and its places as a table.</summary>
internal sealed record StoredSite(string Text, string? VehicleType, string? Places = null, double? ShelfRadius = null);

/// <summary>The fleet between two steps, and how many bytes of trace lead up to there, if one is kept.</summary>
internal sealed record Checkpoint(FleetState Fleet, long? TraceLength);
