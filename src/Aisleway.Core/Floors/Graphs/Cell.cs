namespace Aisleway;

/// <summary>A cell of the floor, counted from 0 at the top left.</summary>
/// <param name="X">The column.</param>
/// <param name="Y">The row.</param>
public readonly record struct Cell(int X, int Y)
{
    /// <summary>The cell as <c>(x, y)</c>.</summary>
    public override string ToString() => $"({X}, {Y})";

    internal int ManhattanTo(Cell other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);
}
