using Aisleway.Topology;

namespace Aisleway.Traffic.Zoning;

/// <summary>The direction that each road should have: anticlockwise round the zones and round the floor, else by turns.</summary>
internal sealed class RoadPattern
{
    private readonly Grid _floor;

    // Columns, then rows: the lines of the two rings, and the lines within the inner ring on which no zone lies.
    private readonly Stretch[] _innerRing, _outerRing;
    private readonly int[][] _between;

    public RoadPattern(Grid floor, ZoneMap map, int[] roadCells)
    {
        _floor = floor;
        Stretch[][] zones =
            [[.. map.Zones.Select(zone => zone.Across).Distinct()], [.. map.Zones.Select(zone => zone.Down).Distinct()]];
        _innerRing = [.. zones.Select(axis => new Stretch(axis[0].First - 1, axis[^1].Last + 1))];
        var cells = Array.ConvertAll(roadCells, floor.Locate);
        _outerRing = [new(cells.Min(cell => cell.X), cells.Max(cell => cell.X)), new(cells[0].Y, cells[^1].Y)];
        _between = [.. zones.Select(axis => axis.Zip(axis.Skip(1))
            .SelectMany(pair => Enumerable.Range(pair.First.Last + 1, pair.Second.First - pair.First.Last - 1)).ToArray())];
    }

    /// <summary>Whether the link from a cell to the east or south should run that way.</summary>
    public bool RunsForwards(int cell, int forwards)
    {
        var (x, y) = _floor.Locate(cell);
        var (axis, line, along) = forwards == Directions.East ? (1, y, x) : (0, x, y);
        var (inner, outer) = (_innerRing[axis], _outerRing[axis]);
        bool passesZones = along >= _innerRing[1 - axis].First && along < _innerRing[1 - axis].Last;
        int turn = line == inner.First || line == outer.First ? 0
            : line == inner.Last || line == outer.Last ? 1
            : line > inner.Last ? line - inner.Last + 1
            : passesZones && Array.BinarySearch(_between[axis], line) is >= 0 and var index ? index + 1
            : line - inner.First;
        // Anticlockwise, the first row runs west and the first column south.
        return (turn % 2 == 0) == (forwards == Directions.South);
    }
}
