using Aisleway.Floors;

namespace Aisleway.Studies;

internal enum Equipment
{
    Robots,
    Stations,
    Chargers,
}

/// <summary>A scenario with more of one thing. What limits a design is found by running these, and not by a rule.</summary>
/// <param name="Count">How many more.</param>
/// <param name="Scenario">The scenario that has them.</param>
internal sealed record Addition(int Count, Scenario Scenario)
{
    /// <summary>Adds a share of what there is, and at least one. Null if it has no use, or there is no room for it.</summary>
    public static Addition? Of(Equipment what, Scenario scenario, double share)
    {
        var setup = scenario.SetUp();
        int More(int count) => Math.Max(1, (int)Math.Round(share * count));
        if (what == Equipment.Robots)
        {
            int robots = setup.Robots.Count;
            return scenario.Robots is null ? new(More(robots), scenario with { RobotCount = robots + More(robots) }) : null;
        }

        bool hasBatteries =
            setup.Options.Battery is not null || setup.Options.RobotTypes?.Any(type => type.RunHours is not null) == true;
        if (what == Equipment.Chargers && !hasBatteries) return null;
        int[] PlacesOn(Floor floor) => what == Equipment.Stations ? floor.StationCells : floor.ChargerCells;
        Scenario Using(int? count) => what == Equipment.Stations
            ? scenario with { Stations = count }
            : scenario with { Chargers = count };

        var drawn = scenario.FloorFor(scenario.Options);
        int used = PlacesOn(setup.Floor).Length, spare = Math.Min(More(used), PlacesOn(drawn).Length - used);
        if (spare > 0) return new(spare, Using(used + spare));
        if (used == 0 || drawn is not Layout layout || scenario.Options.Planner != PlannerKind.Auto) return null;

        var cells = SparePlaces.Beside(layout, PlacesOn(drawn), More(used));
        var larger = layout.With(what == Equipment.Stations ? Tile.Station : Tile.Charger, cells, cause => new(cause));
        return cells.Count == 0 ? null : new(cells.Count, Using(null) with { FloorFor = _ => larger });
    }
}
