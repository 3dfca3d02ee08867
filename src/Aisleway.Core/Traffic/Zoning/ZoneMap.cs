using Aisleway.Topology;

namespace Aisleway.Traffic.Zoning;

/// <summary>A way over a zone's border, for loaded or for unloaded robots.</summary>
internal readonly record struct Gate(int From, int To, bool Loaded);

/// <summary>The zones of a floor, their gates and their rooms.</summary>
internal sealed class ZoneMap
{
    // Where shelves give no blocks to count, a block stands for this many cells a side.
    private const int LongestBlock = 7;

    private readonly Zone?[] _zones;
    private readonly int[] _unloadedRooms, _loadedRooms;

    private ZoneMap(TrafficMap roads, Stretch[] columns, Stretch[] rows)
    {
        var (grid, dijkstra) = (roads.Grid, new Dijkstra());
        Zones = [.. rows.SelectMany(down => columns.Select(across => new Zone(roads, across, down, dijkstra)))];
        _zones = new Zone?[grid.Count];
        foreach (var zone in Zones)
            foreach (int cell in zone.Cells) _zones[cell] = zone;
        var inside = new Grid(
            grid.Width, grid.Height, (from, direction, to) => grid.Exits[from].Contains(direction) && _zones[from] == _zones[to]);
        (_unloadedRooms, _loadedRooms) =
            (Regions.Label(inside.ToGraph()), Regions.Label(inside.ToGraph(), roads.ShelfHomes));
    }

    public Zone[] Zones { get; }

    public List<Gate> Gates { get; } = [];

    /// <summary>The zone of a cell; null on a road.</summary>
    public Zone? this[int cell] => _zones[cell];

    /// <summary>Zones that cover the floor. Each begins with a row and a column of shelves, and ends with their aisles.</summary>
    public static ZoneMap Touching(TrafficMap roads, int size)
    {
        Stretch[] Cut(int axis, int length)
        {
            int[] starts = [0, .. Groups(roads, axis, size).Skip(1).Select(group => group.First), length];
            return [.. starts.Zip(starts.Skip(1))
                .SelectMany(ends => Divide(new(ends.First, ends.Second - 1), size * LongestBlock + 2))];
        }
        return new(roads, Cut(0, roads.Grid.Width), Cut(1, roads.Grid.Height));
    }

    /// <summary>Zones that reach from shelves to shelves. The aisles between them belong to none.</summary>
    public static ZoneMap Apart(TrafficMap roads, int size) => new(roads, Groups(roads, 0, size), Groups(roads, 1, size));

    /// <summary>A label for the cells between which such a robot can drive both ways without leaving the zone.</summary>
    public int RoomOf(int cell, bool loaded) => (loaded ? _loadedRooms : _unloadedRooms)[cell];

    public void Add(Gate gate)
    {
        Gates.Add(gate);
        _zones[gate.From]?.Exits.Add(gate);
        _zones[gate.To]?.Entrances.Add(gate);
    }

    /// <summary>Finds the blocks along an axis, as runs of lines that hold slots, and takes them a few at a time.</summary>
    private static Stretch[] Groups(TrafficMap roads, int axis, int size)
    {
        var lines = Enumerable.Range(0, roads.Grid.Count).Where(cell => roads.Slots[cell]).Select(roads.Grid.Locate)
            .Select(cell => axis == 0 ? cell.X : cell.Y).ToHashSet();
        var firsts = lines.Where(line => !lines.Contains(line - 1)).Order();
        var lasts = lines.Where(line => !lines.Contains(line + 1)).Order();
        return [.. firsts.Zip(lasts).Chunk(size).Select(blocks => new Stretch(blocks[0].First, blocks[^1].Second))];
    }

    private static IEnumerable<Stretch> Divide(Stretch whole, int longest)
    {
        int parts = (whole.Length + longest - 1) / longest;
        return Enumerable.Range(0, parts).Select(part =>
            new Stretch(whole.First + part * whole.Length / parts, whole.First + (part + 1) * whole.Length / parts - 1));
    }
}
