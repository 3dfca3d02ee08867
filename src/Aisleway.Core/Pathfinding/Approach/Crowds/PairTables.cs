using System.Runtime.Intrinsics;
using Block = System.Runtime.Intrinsics.Vector256<float>;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>The arithmetic on the tables of a <see cref="RobotPair"/>, with working space that all pairs share.</summary>
internal sealed class PairTables
{
    private Block[] _priced = [], _merged = [], _turned = [];

    /// <summary>Allows for two robots whose layers take up to so many blocks.</summary>
    public void MakeRoom(int firstBlocks, int secondBlocks)
    {
        int size = firstBlocks * secondBlocks * CostBlocks.Size;
        if (size <= _priced.Length) return;
        _priced = new Block[size];
        _merged = new Block[size];
        _turned = new Block[size];
    }

    /// <summary>
    /// Works out a step's table from that of the step before or after. The robot of the rows moves first and the other follows,
    /// which takes the sum of their moves and not the product.
    /// </summary>
    public void Advance(RobotPair pair, int from, Block[] source, int to, Block[] target, in SoftMinimum minimum)
    {
        PairMember first = pair.RowsAt(from), second = pair.ColumnsAt(from);
        var leader = new Passage(first.Layers[from], first.Layers[to], IsForwards: from < to);
        var follower = new Passage(second.Layers[from], second.Layers[to], IsForwards: from < to);
        AddShares(source, first.Shares[from].Costs()[..leader.From.Count], second.Shares[from]);
        MergeRows(_priced, leader.Origins, leader.To.Count, follower.From.Blocks, _merged, minimum);
        CostBlocks.Transpose(_merged, leader.To.Count, follower.From.Blocks, _turned);
        HoldBackPushes(leader, follower);
        MergeRows(_turned, follower.Origins, follower.To.Count, leader.To.Blocks, target, minimum);
        SettleCollisions(leader, follower, target.Costs(), minimum);
    }

    /// <summary>For each column, the least over the rows of two tables and the row's share together.</summary>
    public static void LeastOfColumns(
        Block[] before, Block[] after, ReadOnlySpan<float> rowShares, Span<Block> costs, in SoftMinimum softMinimum)
    {
        var minimum = softMinimum;
        for (int block = 0; block < costs.Length; block++)
        {
            // Two running minima, so that the processor need not wait for one.
            Block even = CostBlocks.AllImpossible, odd = even;
            for (int row = 0, at = block; row < rowShares.Length; row++, at += costs.Length)
                (even, odd) = (odd, minimum.Of(even, before[at] + after[at] + Vector256.Create(rowShares[row])));
            costs[block] = minimum.Of(even, odd);
        }
    }

    /// <summary>For each row, the least over the columns of two tables and the column's share together.</summary>
    public void LeastOfRows(
        Block[] before, Block[] after, int rows, Block[] columnShares, Span<Block> costs, in SoftMinimum softMinimum)
    {
        var minimum = softMinimum;
        Block[] merged = _merged, turned = _turned;
        for (int row = 0; row < rows; row++)
        {
            int at = row * columnShares.Length;
            var least = before[at] + after[at] + columnShares[0];
            for (int block = 1; block < columnShares.Length; block++)
                least = minimum.Of(least, before[at + block] + after[at + block] + columnShares[block]);
            merged[row] = least;
        }
        CostBlocks.Transpose(merged, rows, across: 1, turned);
        int down = costs.Length;
        for (int half = CostBlocks.Size / 2 * down; half > down; half /= 2)
            for (int at = 0; at < half; at++) turned[at] = minimum.Of(turned[at], turned[at + half]);
        for (int block = 0; block < down; block++) costs[block] = minimum.Of(turned[block], turned[block + down]);
    }

    private void AddShares(Block[] table, ReadOnlySpan<float> rowShares, Block[] columnShares)
    {
        Block[] priced = _priced;
        for (int row = 0, at = 0; row < rowShares.Length; row++)
        {
            var share = Vector256.Create(rowShares[row]);
            for (int block = 0; block < columnShares.Length; block++, at++) priced[at] = table[at] + columnShares[block] + share;
        }
    }

    /// <summary>Makes each row of a new table the least of the rows that it is linked to.</summary>
    private static void MergeRows(Block[] table, Links links, int rows, int across, Block[] into, in SoftMinimum softMinimum)
    {
        var minimum = softMinimum;
        for (int row = 0; row < rows; row++)
        {
            var sources = links.Of(row);
            for (int block = 0; block < across; block++)
            {
                var least = sources.IsEmpty ? CostBlocks.AllImpossible : table[sources[0] * across + block];
                for (int index = 1; index < sources.Length; index++)
                    least = minimum.Of(least, table[sources[index] * across + block]);
                into[row * across + block] = least;
            }
        }
    }

    // Where the leader takes the follower's cell, the follower's moves depend on where the leader came from.
    private void HoldBackPushes(in Passage leader, in Passage follower)
    {
        var costs = _turned.Costs();
        int[] cells = leader.To.Cells;
        int width = leader.To.Blocks * CostBlocks.Size;
        for (int node = 0; node < cells.Length; node++)
        {
            int pushed = follower.From.NodeOn(cells[node]);
            if (pushed != Layer.None) costs[pushed * width + node] = CostBlocks.Impossible;
        }
    }

    /// <summary>Adds the moves that were held back, but for swaps, and rules out meetings.</summary>
    private void SettleCollisions(in Passage leader, in Passage follower, Span<float> costs, in SoftMinimum softMinimum)
    {
        var minimum = softMinimum;
        var priced = _priced.Costs();
        int[] cells = leader.To.Cells;
        int width = leader.To.Blocks * CostBlocks.Size, pricedWidth = follower.From.Blocks * CostBlocks.Size;
        Links origins = leader.Origins, ends = follower.Ends;
        for (int node = 0; node < cells.Length; node++)
        {
            int pushed = follower.From.NodeOn(cells[node]);
            if (pushed != Layer.None)
            {
                float best = CostBlocks.Impossible, nextBest = CostBlocks.Impossible;
                int bestOrigin = 0;
                foreach (int origin in origins.Of(node))
                {
                    float cost = priced[origin * pricedWidth + pushed];
                    nextBest = float.MinNative(nextBest, float.MaxNative(best, cost));
                    bestOrigin = cost < best ? origin : bestOrigin;
                    best = float.MinNative(best, cost);
                }
                int swap = follower.To.NodeOn(leader.From.Cells[bestOrigin]);
                foreach (int end in ends.Of(pushed))
                    costs[end * width + node] = minimum.Of(costs[end * width + node], end == swap ? nextBest : best);
            }
            int meeting = follower.To.NodeOn(cells[node]);
            if (meeting != Layer.None) costs[meeting * width + node] = CostBlocks.Impossible;
        }
    }

    /// <summary>One robot's way from a layer to the next in a sweep.</summary>
    private readonly record struct Passage(Layer From, Layer To, bool IsForwards)
    {
        public Links Origins => IsForwards ? To.Earlier : To.Later;

        public Links Ends => IsForwards ? From.Later : From.Earlier;
    }
}
