using Aisleway.Floors.Graphs;
using Aisleway.Pathfinding.OneWay;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>
/// The roads between zones that stand apart. Each link runs one way, and each cell can be reached from each other.
/// </summary>
internal sealed class OneWayRoads
{
    // A picker may keep a robot on a station for long, so other robots drive round one where they can.
    private const byte StationCost = 8;

    private readonly Grid _floor;
    private readonly Directions[] _exits;
    private readonly RouteFinder _routes;
    private readonly WeightedGrid _weighted;
    private readonly StepTables _costs;

    /// <exception cref="InputException">The floor leaves no such roads.</exception>
    public OneWayRoads(TrafficMap roads, ZoneMap map)
    {
        var floor = roads.Grid;
        _floor = floor;
        bool IsRoad(int cell) => map[cell] is null && floor.IsOpen(cell);
        var twoWay = floor.Where((from, _, to) => IsRoad(from) && IsRoad(to));
        int[] cells = [.. Enumerable.Range(0, floor.Count).Where(IsRoad)];
        if (cells.Length == 0 || map.Zones.Length == 0) throw Refuse("it has no blocks of shelves with aisles round them");
        var graph = twoWay.ToGraph();
        int[] regions = Regions.Label(graph);
        int apart = Array.FindIndex(cells, cell => regions[cell] != regions[cells[0]]);
        if (apart >= 0)
            throw Refuse(
                $"between the zones there is no way from {floor.Locate(cells[0])} to {floor.Locate(cells[apart])} and back");

        _exits = [.. twoWay.Exits];
        _routes = new(graph, (from, to) => _exits[from].Contains(floor.DirectionTo(from, to)));
        bool IsNiche(int cell) => roads.NoParking[cell] && int.PopCount(floor.Exits[cell].Bits | floor.Entries[cell].Bits) == 1;
        var preferred = new RoadPattern(floor, map, [.. cells.Where(cell => !IsNiche(cell)).DefaultIfEmpty(cells[0])]);
        foreach (int cell in cells)
        {
            foreach (int forwards in (ReadOnlySpan<int>)[Directions.East, Directions.South])
            {
                if (!twoWay.Exits[cell].Contains(forwards) || !twoWay.Entries[cell].Contains(forwards)) continue;
                // A charger or station in a niche is left the way it was entered.
                if (IsNiche(cell) || IsNiche(floor.Neighbour(cell, forwards))) continue;
                if (preferred.RunsForwards(cell, forwards)) Direct(cell, forwards);
                else Direct(floor.Neighbour(cell, forwards), Directions.Opposite(forwards));
            }
        }
        Grid = new(floor.Width, floor.Height, (from, direction, _) => _exits[from].Contains(direction));
        _weighted = WeightedGrid.Uniform(Grid);
        var dijkstra = new Dijkstra();
        _costs = new(Grid.Count, (goal, costs) => dijkstra.Fill(_weighted, [goal], costs));
        foreach (int station in cells.Where(cell => roads.NoParking[cell]))
            _weighted.MoveCosts.AsSpan(station * 4, 4).Fill(StationCost);
    }

    public Grid Grid { get; }

    public static InputException Refuse(string cause) =>
        new($"the lanes planner cannot lay one-way roads on this floor: {cause}. 'aisleway generate --lanes' makes a floor for it");

    public int Cost(int from, int goal) => _costs.Steps(from, goal);

    public int Next(int cell, int goal)
    {
        foreach (int direction in Grid.Exits[cell])
        {
            int next = Grid.Neighbour(cell, direction);
            if (_weighted.MoveCosts[cell * 4 + direction] + Cost(next, goal) == Cost(cell, goal)) return next;
        }
        return cell;
    }

    // A link that is not the only one between two parts can always be given one of its directions (Boesch and Tindell, 1980).
    private void Direct(int from, int direction)
    {
        int to = _floor.Neighbour(from, direction);
        if (!TryClose(to, Directions.Opposite(direction)) && !TryClose(from, direction))
            throw Refuse($"the way from {_floor.Locate(from)} to {_floor.Locate(to)} is also the only way back");
    }

    private bool TryClose(int from, int direction)
    {
        _exits[from] = _exits[from].Without(direction);
        if (_routes.Find(from, _ => true, cell => cell == _floor.Neighbour(from, direction)) is not null) return true;
        _exits[from] = _exits[from].With(direction);
        return false;
    }
}
