using Block = System.Runtime.Intrinsics.Vector256<float>;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>
/// Two robots alone on the grid, which may neither meet nor swap, solved by sweeps over the time points. A table has a row for
/// each node of one robot and a column for each of the other, by turns, and leaves out the shares of its own step.
/// </summary>
internal sealed class RobotPair
{
    private readonly Block[][] _before, _after;
    private readonly PairTables _tables;

    public RobotPair(int first, Layer[] firstLayers, int second, Layer[] secondLayers, PairTables tables)
    {
        First = new(this, first, firstLayers);
        Second = new(this, second, secondLayers);
        _tables = tables;
        _before = [.. firstLayers.Select((_, step) => new Block[SizeAt(step)])];
        _after = Array.ConvertAll(_before, table => new Block[table.Length]);
        tables.MakeRoom(firstLayers.Max(layer => layer.Blocks), secondLayers.Max(layer => layer.Blocks));
    }

    public PairMember First { get; }

    public PairMember Second { get; }

    /// <summary>After a backward sweep, the least that the two pay.</summary>
    public float Least => _after[0].Costs()[0];

    /// <summary>A pair with the same layers and shares, and tables that are yet to be filled.</summary>
    public RobotPair Copy()
    {
        var copy = new RobotPair(First.Robot, First.Layers, Second.Robot, Second.Layers, _tables);
        for (int step = 0; step < _after.Length; step++)
        {
            First.Shares[step].CopyTo(copy.First.Shares[step], 0);
            Second.Shares[step].CopyTo(copy.Second.Shares[step], 0);
        }
        return copy;
    }

    public PairMember RowsAt(int step) => (step & 1) == 0 ? First : Second;

    public PairMember ColumnsAt(int step) => (step & 1) == 0 ? Second : First;

    /// <summary>The blocks of a step's table.</summary>
    public int SizeAt(int step) => RowsAt(step).Layers[step].Count * ColumnsAt(step).Layers[step].Blocks;

    /// <summary>After a backward sweep, the least that the two pay after a step.</summary>
    public Block[] After(int step) => _after[step];

    /// <summary>Works out the table of the ways to a step, from that of the step before.</summary>
    public void StepForwards(int step, in SoftMinimum minimum)
    {
        if (step == 0) Begin(_before[0], 0);
        else _tables.Advance(this, step - 1, _before[step - 1], step, _before[step], minimum);
    }

    /// <summary>Works out the table of the ways on from a step, from that of the step after.</summary>
    public void StepBackwards(int step, in SoftMinimum minimum)
    {
        if (step == _after.Length - 1) Begin(_after[step], step);
        else _tables.Advance(this, step + 1, _after[step + 1], step, _after[step], minimum);
    }

    public void SweepForwards(in SoftMinimum minimum)
    {
        for (int step = 0; step < _before.Length; step++) StepForwards(step, minimum);
    }

    public void SweepBackwards(in SoftMinimum minimum)
    {
        for (int step = _after.Length - 1; step >= 0; step--) StepBackwards(step, minimum);
    }

    /// <summary>For each of a member's nodes at a step, the cost of the pair's plans through it, less its share there.</summary>
    public void CostsThrough(PairMember member, int step, Span<Block> costs, in SoftMinimum minimum)
    {
        PairMember rows = RowsAt(step), columns = ColumnsAt(step);
        int rowCount = rows.Layers[step].Count;
        if (member == rows) _tables.LeastOfRows(_before[step], _after[step], rowCount, columns.Shares[step], costs, minimum);
        else PairTables.LeastOfColumns(_before[step], _after[step], rows.Shares[step].Costs()[..rowCount], costs, minimum);
    }

    private void Begin(Block[] table, int step)
    {
        Layer rows = RowsAt(step).Layers[step], columns = ColumnsAt(step).Layers[step];
        int width = columns.Blocks * CostBlocks.Size;
        var costs = table.Costs();
        costs[..(rows.Count * width)].Fill(CostBlocks.Impossible);
        for (int row = 0; row < rows.Count; row++)
        {
            costs.Slice(row * width, columns.Count).Clear();
            int meeting = columns.NodeOn(rows.Cells[row]);
            if (meeting != Layer.None) costs[row * width + meeting] = CostBlocks.Impossible;
        }
    }
}
