using System.CommandLine;
using Aisleway.Common;

namespace Aisleway.Cli;

/// <summary>In metres. A square cell has no second side.</summary>
internal sealed record CellSides(double X, double? Y)
{
    public const string FlagName = "--cell-size";

    public static Option<CellSides> Flag() => new ParsedFlag<CellSides>(
        FlagName, $"A cell's side in metres, or its sides along x and y, such as 1.1x1.35. Default {new Kinematics().CellSize}.",
        "M", Parse);

    public override string ToString() => Y is null ? $"{X}" : $"{X}x{Y}";

    private static CellSides Parse(string text) => Array.ConvertAll(text.Split('x', 'X', '×', '*'), Numbers.Real) switch
    {
        [{ } side] => new(side, null),
        [{ } x, { } y] => new(x, x == y ? null : y),
        _ => throw new InputException($"{FlagName} takes a number of metres, or two such as 1.1x1.35, not '{text}'"),
    };
}
