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

    /// <summary>The addresses of its stations in a spreadsheet, by which shifts and requests may name them.</summary>
    public IReadOnlyList<StoredLocation> Stations { get; init; } = [];

    public static StoredSetup Of(Fleet fleet, StoredSite? site) =>
        new((fleet.Floor as Layout)?.Rows, site, fleet.Robots, fleet.Options)
        {
            Nodes = (fleet.Floor as Site)?.NodeIds,
            Levels = fleet.Floor.Levels,
            Locations = StoredLocation.All((fleet.Floor as Layout)?.Labels.Locations),
            Stations = StoredLocation.All((fleet.Floor as Layout)?.StationNames),
        };

    public Layout ToLayout()
    {
        var addresses = Stations.ToDictionary(station => station.Cell, station => station.Name);
        string AddressOf(Cell cell) => addresses.GetValueOrDefault(cell, "");
        var labels = new LayoutLabels([.. Locations.Select(place => (place.Name, place.Cell))], Stations is [] ? null : AddressOf);
        return new(Layout!, (cause, _) => new(cause), labels, Levels);
    }
}

internal sealed record StoredLocation(string Name, Cell Cell)
{
    public static StoredLocation[] All(IEnumerable<(string Name, Cell Cell)>? places) =>
        [.. places?.Select(place => new StoredLocation(place.Name, place.Cell)) ?? []];
}

/// <summary>A site's file as it was given, so that it is read as the original would be, and its places as a table.</summary>
internal sealed record StoredSite(string Text, string? VehicleType, string? Places = null, double? ShelfRadius = null);

/// <summary>The fleet between two steps, and how many bytes of trace lead up to there, if one is kept.</summary>
internal sealed record Checkpoint(FleetState Fleet, long? TraceLength);
