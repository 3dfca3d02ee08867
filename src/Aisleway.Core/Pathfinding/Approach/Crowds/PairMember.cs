using Block = System.Runtime.Intrinsics.Vector256<float>;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>A robot as one of a pair, with the share of its costs that the pair bears.</summary>
internal sealed class PairMember(RobotPair pair, int robot, Layer[] layers)
{
    public RobotPair Pair => pair;

    public int Robot => robot;

    public PairMember Partner => this == pair.First ? pair.Second : pair.First;

    public Layer[] Layers { get; private set; } = layers;

    /// <summary>By step, then node.</summary>
    public Block[][] Shares { get; } = Array.ConvertAll(layers, layer => new Block[layer.Blocks]);

    /// <summary>How far apart the costs of its nodes lie in a step's table.</summary>
    public int StrideAt(int step) => this == pair.RowsAt(step) ? Partner.Layers[step].Blocks * CostBlocks.Size : 1;

    /// <summary>Takes layers that hold some of the present cells.</summary>
    public void Narrow(Layer[] narrower)
    {
        for (int step = 0; step < Layers.Length; step++)
        {
            int[] cells = narrower[step].Cells;
            var old = Shares[step].Costs();
            Shares[step] = new Block[narrower[step].Blocks];
            var shares = Shares[step].Costs();
            for (int node = 0; node < cells.Length; node++) shares[node] = old[Layers[step].NodeOn(cells[node])];
        }
        Layers = narrower;
    }

    /// <summary>No sum of shares along a path is further from zero than this.</summary>
    public float LargestSum()
    {
        float sum = 0;
        for (int step = 1; step < Layers.Length; step++)
        {
            float largest = 0;
            foreach (float share in Shares[step].Costs()[..Layers[step].Count]) largest = float.MaxNative(largest, Math.Abs(share));
            sum += largest;
        }
        return sum;
    }
}
