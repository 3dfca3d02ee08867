namespace Aisleway.Floors.Graphs;

/// <summary>A pose is a cell and a heading in one number, <c>cell * 4 + heading</c>. Robots that need not turn face east.</summary>
internal static class Poses
{
    public static int Of(int cell, int heading = Directions.East) => cell << 2 | heading;

    public static int CellOf(int pose) => pose >> 2;

    public static int HeadingOf(int pose) => pose & 3;

    public static int Turned(int pose, int quartersClockwise) => pose & ~3 | (pose + quartersClockwise) & 3;

    /// <summary>The fewest quarter turns clockwise from a pose to a heading: -1 to 2.</summary>
    public static int QuartersTo(int pose, int heading) => ((heading - HeadingOf(pose) + 1) & 3) - 1;

    /// <summary>A step from one pose to the next, as a trace writes it.</summary>
    public static char Letter(Roadmap roadmap, int from, int to)
    {
        if (from == to) return '.';
        if (CellOf(from) != CellOf(to)) return Directions.Letters[roadmap.DirectionTo(CellOf(from), CellOf(to))];
        return to == Turned(from, 1) ? 'R' : 'L';
    }
}
