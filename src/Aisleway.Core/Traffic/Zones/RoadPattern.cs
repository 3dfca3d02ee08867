using Aisleway.Floors.Graphs;

namespace Aisleway.Traffic.Zones;

/// <summary>The direction that each road should have: anticlockwise round the zones and round the floor, else by turns.</summary>
internal sealed class RoadPattern
{
    private const int Columns = 0, Rows = 1;

    private readonly Grid _floor;

    // Columns, then rows: the lines of the two rings, and the lines within the inner ring on which no zone lies.
    private readonly Interval[] _innerRing, _outerRing;
    private readonly int[][] _between;

    public RoadPattern(Grid floor, ZoneMap map, int[] roadCells)
    {
        _floor = floor;
        Interval[][] zones =
            [[.. map.Zones.Select(zone => zone.Across).Distinct()], [.. map.Zones.Select(zone => zone.Down).Distinct()]];
        _innerRing = [.. zones.Select(axis => new Interval(axis[0].First - 1, axis[^1].Last + 1))];
        var cells = Array.ConvertAll(roadCells, floor.Locate);
        _outerRing = [new(cells.Min(cell => cell.X), cells.Max(cell => cell.X)), new(cells[0].Y, cells[^1].Y)];
        _between = [.. zones.Select(axis => axis.Zip(axis.Skip(1))
            .SelectMany(pair => Enumerable.Range(pair.First.Last + 1, pair.Second.First - pair.First.Last - 1)).ToArray())];
    }

    /// <summary>Whether the link from a cell to the east or south should run that way.</summary>
    public bool RunsForwards(int cell, int forwards)
    {
        var (x, y) = _floor.Locate(cell);
        int lane = forwards == Directions.East ? LaneNumber(Rows, line: y, along: x) : LaneNumber(Columns, line: x, along: y);
        // Anticlockwise, the first row runs west and the first column south.
        return (lane % 2 == 0) == (forwards == Directions.South);
    }

    /// <summary>Even for a line that runs the same way as the first of its axis, and odd for one that runs against it.</summary>
    private int LaneNumber(int axis, int line, int along)
    {
        var (inner, outer) = (_innerRing[axis], _outerRing[axis]);
        if (line == inner.First || line == outer.First) return 0;
        if (line == inner.Last || line == outer.Last) return 1;
        if (line > inner.Last) return line - inner.Last + 1;
        var crosswise = _innerRing[axis == Rows ? Columns : Rows];
        bool passesZones = along >= crosswise.First && along < crosswise.Last;
        int index = Array.BinarySearch(_between[axis], line);
        return passesZones && index >= 0 ? index + 1 : line - inner.First;
    }
}
