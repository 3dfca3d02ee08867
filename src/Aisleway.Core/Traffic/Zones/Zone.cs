using Aisleway.Floors.Graphs;
using Aisleway.Pathfinding.Approach;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>A run of rows or of columns.</summary>
internal readonly record struct Interval(int First, int Last)
{
    public int Length => Last - First + 1;
}

/// <summary>A rectangle that plans for the robots inside it. Its methods take and give the whole floor's cell numbers.</summary>
internal sealed class Zone
{
    // More working robots than this share of the aisle cells only get in one another's way.
    private const int AisleCellsPerRobot = 3, LeastCapacity = 3;

    // The start, and two steps in which robots can make way for each other. The thesis adds one to three.
    private const int ExtraTimePoints = 3;

    private readonly Grid _floor;
    private readonly bool[] _shelfStands;
    private readonly WeightedGrid _open;
    private readonly ZoneRoutes _underShelves, _roundSlots;
    private ZoneRoutes _roundShelves;

    public Zone(TrafficMap roads, Interval across, Interval down)
    {
        _floor = roads.Grid;
        Across = across;
        Down = down;
        Cells = [.. Enumerable.Range(0, across.Length * down.Length)
            .Select(place => _floor.Number(new(across.First + place % across.Length, down.First + place / across.Length)))];
        Grid = new(across.Length, down.Length, (from, direction, _) => _floor.Exits[Cells[from]].Contains(direction));
        _shelfStands = roads.ShelfStands;
        _open = WeightedGrid.Uniform(Grid);
        _underShelves = new(this, _open);
        _roundSlots = RoutesRound(roads.ShelfHomes);
        _roundShelves = _roundSlots;
        Capacity = Math.Max(LeastCapacity, Cells.Count(cell => _floor.IsOpen(cell) && !roads.Slots[cell]) / AisleCellsPerRobot);
    }

    public Interval Across { get; }

    public Interval Down { get; }

    /// <summary>The zone on its own. Its cell numbers, called places, index <see cref="Cells"/>.</summary>
    public Grid Grid { get; }

    public Graph Graph => field ??= Grid.ToGraph();

    public int[] Cells { get; }

    /// <summary>The working robots beyond which no more are let in.</summary>
    public int Capacity { get; }

    public List<int> Robots { get; } = [];

    public List<Gate> Exits { get; } = [];

    public List<Gate> Entrances { get; } = [];

    public int PlaceOf(int cell)
    {
        var (x, y) = _floor.Locate(cell);
        return Grid.Number(new(x - Across.First, y - Down.First));
    }

    public bool IsWall(int place) => !_floor.IsOpen(Cells[place]);

    /// <summary>Moves on the shortest route that no returning shelf can close, or <see cref="Graph.Unreachable"/>.</summary>
    public int Steps(int from, int goal, bool loaded) => (loaded ? _roundSlots : _underShelves).Steps(from, goal);

    /// <summary>The routes that a robot has now. A slot whose shelf is away is open floor, but no place to park a load.</summary>
    public ZoneRoutes RoutesOf(ZoneRobot robot) => robot switch
    {
        { IsLoaded: false } => _underShelves,
        { Leg: null } => _roundSlots,
        _ => _roundShelves,
    };

    /// <summary>Brings the routes up to date with the shelves that have been lifted and put down.</summary>
    public void SurveyShelves()
    {
        for (int first = 0; first < Cells.Length; first += Across.Length)
        {
            var known = _roundShelves.Shelves.AsSpan(first, Across.Length);
            if (known.SequenceEqual(_shelfStands.AsSpan(Cells[first], Across.Length))) continue;
            _roundShelves = RoutesRound(_shelfStands);
            return;
        }
    }

    /// <summary>Whether the pull towards a goal would leave a lone robot standing behind an obstacle.</summary>
    public bool Traps(ZoneRobot robot, int goal)
    {
        var routes = RoutesOf(robot);
        int steps = routes.Steps(robot.Cell, goal);
        if (steps == _floor.Manhattan(robot.Cell, goal) || steps >= Graph.Unreachable) return false;
        var alone = new ApproachRobot(PlaceOf(robot.Cell), PlaceOf(goal), routes.Obstacles.ToHashSet());
        return new CostsToGo(new(Grid, [alone], HorizonFor(steps), IsSquared: false), 0).BestPath()[^1] != alone.Goal;
    }

    /// <summary>The time points of a plan whose longest route has this many moves.</summary>
    public static int HorizonFor(int steps) => steps + ExtraTimePoints;

    private ZoneRoutes RoutesRound(bool[] shelves) =>
        new(this, _open with { Barriers = Array.ConvertAll(Cells, cell => shelves[cell]) });
}
