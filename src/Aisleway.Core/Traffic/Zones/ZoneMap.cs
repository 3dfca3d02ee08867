using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>A way over a zone's border, for loaded or for unloaded robots.</summary>
internal readonly record struct Gate(int From, int To, bool Loaded);

/// <summary>The zones of a floor, their gates, and the regions into which walls divide them.</summary>
internal sealed class ZoneMap
{
    // Where shelves give no blocks to count, a block stands for this many cells a side.
    private const int LongestBlock = 7;

    // Cells by which a zone may exceed its blocks before it is divided.
    private const int Leeway = 2;

    private readonly Zone?[] _zones;
    private readonly int[] _unloadedRegions, _loadedRegions;

    private ZoneMap(TrafficMap roads, Interval[] columns, Interval[] rows)
    {
        var grid = roads.Grid;
        Zones = [.. rows.SelectMany(down => columns.Select(across => new Zone(roads, across, down)))];
        _zones = new Zone?[grid.Count];
        foreach (var zone in Zones)
            foreach (int cell in zone.Cells) _zones[cell] = zone;
        var inside = grid.Where((from, _, to) => _zones[from] == _zones[to]).ToGraph();
        _unloadedRegions = Regions.Label(inside);
        _loadedRegions = Regions.Label(inside, roads.ShelfHomes);
    }

    public Zone[] Zones { get; }

    public List<Gate> Gates { get; } = [];

    /// <summary>The zone of a cell; null on a road.</summary>
    public Zone? this[int cell] => _zones[cell];

    /// <summary>Zones that cover the floor. Each begins with a row and a column of shelves, and ends with their aisles.</summary>
    public static ZoneMap Touching(TrafficMap roads, int size)
    {
        Interval[] Cut(Func<Cell, int> axis, int length)
        {
            int[] starts = [0, .. Groups(roads, axis, size).Skip(1).Select(group => group.First), length];
            return [.. starts.Zip(starts.Skip(1))
                .SelectMany(ends => Divide(new(ends.First, ends.Second - 1), size * LongestBlock + Leeway))];
        }
        return new(roads, Cut(cell => cell.X, roads.Grid.Width), Cut(cell => cell.Y, roads.Grid.Height));
    }

    /// <summary>Zones that reach from shelves to shelves. The aisles between them belong to none.</summary>
    public static ZoneMap Apart(TrafficMap roads, int size) =>
        new(roads, Groups(roads, cell => cell.X, size), Groups(roads, cell => cell.Y, size));

    /// <summary>A label for the cells between which such a robot can drive both ways without leaving the zone.</summary>
    public int RegionOf(int cell, bool loaded) => (loaded ? _loadedRegions : _unloadedRegions)[cell];

    /// <summary>The gates by which a loaded robot leaves a slot straight over a border, or comes back.</summary>
    public IEnumerable<Gate> SlotGates(TrafficMap roads, int slot, bool outwards)
    {
        var sides = outwards ? roads.Grid.Exits[slot] : roads.Grid.Entries[slot];
        return roads.Grid.Neighbours(slot, sides)
            .Where(beyond => roads.ShelfHomes[slot] && _zones[beyond] != _zones[slot] && !roads.ShelfHomes[beyond])
            .Select(beyond => outwards ? new Gate(slot, beyond, Loaded: true) : new Gate(beyond, slot, Loaded: true));
    }

    public void Add(Gate gate)
    {
        Gates.Add(gate);
        _zones[gate.From]?.Exits.Add(gate);
        _zones[gate.To]?.Entrances.Add(gate);
    }

    /// <summary>Finds the blocks along an axis, as runs of lines that hold slots, and takes them a few at a time.</summary>
    private static Interval[] Groups(TrafficMap roads, Func<Cell, int> axis, int size)
    {
        var lines = Enumerable.Range(0, roads.Grid.Count).Where(cell => roads.Slots[cell]).Select(roads.Grid.Locate)
            .Select(axis).ToHashSet();
        var firsts = lines.Where(line => !lines.Contains(line - 1)).Order();
        var lasts = lines.Where(line => !lines.Contains(line + 1)).Order();
        return [.. firsts.Zip(lasts).Chunk(size).Select(blocks => new Interval(blocks[0].First, blocks[^1].Second))];
    }

    private static IEnumerable<Interval> Divide(Interval whole, int longest)
    {
        int parts = (whole.Length + longest - 1) / longest;
        return Enumerable.Range(0, parts).Select(part =>
            new Interval(whole.First + part * whole.Length / parts, whole.First + (part + 1) * whole.Length / parts - 1));
    }
}
