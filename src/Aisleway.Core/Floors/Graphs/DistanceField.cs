using System.Runtime.CompilerServices;

namespace Aisleway.Floors.Graphs;

/// <summary>
/// The cost of reaching one goal: exact in a patch round the goal, and beyond it the cost of going by way of a hub that
/// lies in the patch. Going downhill always ends at the goal, and nearby goals share the hub's table. With turning, read
/// "pose" for "cell": poses are numbered like the cells of a grid four times as wide.
/// </summary>
internal sealed class DistanceField(int gridWidth)
{
    public const int FarthestInPatch = ushort.MaxValue - 1;

    private readonly int _gridWidth = gridWidth;
    private int[] _toHub = [];
    private int _hubToGoal;

    // The patch's bounding box: its first cell, its width, and how many cell numbers its rows run over.
    private int _corner, _width, _extent;
    private ushort[]? _patch;

    public byte[] MoveCosts { get; private set; } = [];

    public HubTable? Table { get; private set; }

    public int Users { get; set; }

    /// <summary>The cost from a cell; at least <see cref="Graph.Unreachable"/> if there is no route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int cell)
    {
        if ((uint)(cell - _corner) < (uint)_extent)
        {
            var (row, column) = Math.DivRem(cell - _corner, _gridWidth);
            if (column < _width)
            {
                int exact = _patch![row * _width + column];
                if (exact <= FarthestInPatch) return exact;
            }
        }
        return _toHub[cell] + _hubToGoal;
    }

    public void Attach(HubTable table, int hubToGoal)
    {
        Table = table;
        MoveCosts = table.Floor.MoveCosts;
        _toHub = table.Distances;
        _hubToGoal = hubToGoal;
        table.Users++;
    }

    public void SetPatch(List<int> cells, int[] distances, PatchPool pool)
    {
        int left = int.MaxValue, right = 0, top = int.MaxValue, bottom = 0;
        foreach (int cell in cells)
        {
            var (y, x) = Math.DivRem(cell, _gridWidth);
            (left, right) = (Math.Min(left, x), Math.Max(right, x));
            (top, bottom) = (Math.Min(top, y), Math.Max(bottom, y));
        }
        int height = bottom - top + 1;
        _corner = top * _gridWidth + left;
        _width = right - left + 1;
        _extent = height * _gridWidth;
        _patch = pool.Rent(_width * height);
        Array.Fill(_patch, ushort.MaxValue);
        foreach (int cell in cells)
        {
            var (row, column) = Math.DivRem(cell - _corner, _gridWidth);
            _patch[row * _width + column] = (ushort)distances[cell];
        }
    }

    public void Detach(PatchPool pool)
    {
        Table!.Users--;
        if (_patch is not null) pool.Return(_patch);
        Table = null;
        _toHub = [];
        _patch = null;
        _extent = 0;
    }
}
