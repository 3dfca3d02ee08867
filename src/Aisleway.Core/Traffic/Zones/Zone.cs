using Aisleway.Pathfinding.Approach;
using Aisleway.Topology;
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

    // The start, and three more than the longest route needs, in which robots can make way for each other.
    private const int ExtraTimePoints = 4;

    private readonly Grid _floor;
    private readonly Dijkstra _dijkstra;
    private readonly WeightedGrid _unloaded, _loaded;
    private readonly Dictionary<(int Goal, bool Loaded), int[]> _steps = [];

    public Zone(TrafficMap roads, Interval across, Interval down, Dijkstra dijkstra)
    {
        _floor = roads.Grid;
        Across = across;
        Down = down;
        _dijkstra = dijkstra;
        Cells = [.. Enumerable.Range(0, across.Length * down.Length)
            .Select(place => _floor.Number(new(across.First + place % across.Length, down.First + place / across.Length)))];
        Grid = new(across.Length, down.Length, (from, direction, _) => _floor.Exits[Cells[from]].Contains(direction));
        _unloaded = WeightedGrid.Uniform(Grid);
        _loaded = _unloaded with { Barriers = Array.ConvertAll(Cells, cell => roads.ShelfHomes[cell]) };
        Capacity = Math.Max(LeastCapacity, Cells.Count(cell => _floor.IsOpen(cell) && !roads.Slots[cell]) / AisleCellsPerRobot);
    }

    public Interval Across { get; }

    public Interval Down { get; }

    /// <summary>The zone on its own. Its cell numbers, called places, index <see cref="Cells"/>.</summary>
    public Grid Grid { get; }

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

    public WeightedGrid WeightedFor(bool loaded) => loaded ? _loaded : _unloaded;

    /// <summary>Moves on the shortest route that stays in the zone; <see cref="Graph.Unreachable"/> if there is none.</summary>
    public int Steps(int from, int goal, bool loaded) => StepsTo(goal, loaded)[PlaceOf(from)];

    /// <summary>The cells of that route after the first; none if there is no route.</summary>
    public IEnumerable<int> Route(int from, int goal, bool loaded)
    {
        int[] steps = StepsTo(goal, loaded);
        int place = PlaceOf(from);
        while (steps[place] is > 0 and < Graph.Unreachable)
        {
            int here = place;
            foreach (int direction in Grid.Exits[here])
            {
                int next = Grid.Neighbour(here, direction);
                if (steps[next] < steps[here] && (steps[next] == 0 || !WeightedFor(loaded).Barriers[next])) place = next;
            }
            yield return Cells[place];
        }
    }

    /// <summary>Whether the pull towards a goal would leave a lone robot standing behind an obstacle.</summary>
    public bool Traps(int from, int goal, bool loaded)
    {
        int steps = Steps(from, goal, loaded);
        if (steps == _floor.Manhattan(from, goal) || steps >= Graph.Unreachable) return false;
        var robot = new ApproachRobot(PlaceOf(from), PlaceOf(goal), Obstacles(loaded));
        return new CostsToGo(new(Grid, [robot], HorizonFor(steps), IsSquared: false), 0).BestPath()[^1] != robot.Goal;
    }

    /// <summary>The time points of a plan whose longest route has this many moves.</summary>
    public static int HorizonFor(int steps) => steps + ExtraTimePoints;

    /// <summary>The places of walls and, for a loaded robot, of shelves.</summary>
    public HashSet<int> Obstacles(bool loaded) =>
        [.. Enumerable.Range(0, Cells.Length).Where(place => !_floor.IsOpen(Cells[place]) || WeightedFor(loaded).Barriers[place])];

    private int[] StepsTo(int goal, bool loaded)
    {
        if (_steps.TryGetValue((goal, loaded), out int[]? steps)) return steps;
        steps = new int[Cells.Length];
        _dijkstra.Fill(WeightedFor(loaded), [PlaceOf(goal)], steps);
        _steps[(goal, loaded)] = steps;
        return steps;
    }
}
