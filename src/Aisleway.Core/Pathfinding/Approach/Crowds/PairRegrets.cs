using Block = System.Runtime.Intrinsics.Vector256<float>;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>By how much a robot's moves in one step raise the least that one of its pairs can still pay.</summary>
internal readonly struct PairRegrets(PairMember member, int step)
{
    private readonly int _robot = member.Robot, _partner = member.Partner.Robot;
    private readonly int _stride = member.StrideAt(step), _partnerStride = member.Partner.StrideAt(step);
    private readonly Layer _layer = member.Layers[step];
    private readonly Layer _partnerBefore = member.Partner.Layers[step - 1], _partnerLayer = member.Partner.Layers[step];
    private readonly Block[] _after = member.Pair.After(step);
    private readonly Block[] _shares = member.Shares[step], _partnerShares = member.Partner.Shares[step];

    /// <summary>Adds the regret of each move.</summary>
    /// <param name="from">The robots' cells when the step began.</param>
    /// <param name="to">The cells of those that have moved, which are the ones before this robot.</param>
    /// <param name="nodes">The nodes to which it can move.</param>
    /// <param name="regrets">A sum for each of those.</param>
    public void AddTo(ReadOnlySpan<short> from, ReadOnlySpan<short> to, ReadOnlySpan<int> nodes, Span<double> regrets)
    {
        int partnerFrom = _partner == Instance.Nobody ? Layer.None : from[_partner];
        int taken = _partner != Instance.Nobody && _partner < _robot ? _partnerLayer.NodeOn(to[_partner]) : 0;
        var partnerNodes = _partner < _robot ? new(in taken) : _partnerBefore.Later.Of(_partnerBefore.NodeOn(partnerFrom));
        int swap = _partnerLayer.NodeOn(from[_robot]);
        ReadOnlySpan<float> after = _after.Costs(), shares = _shares.Costs(), partnerShares = _partnerShares.Costs();
        float least = CostBlocks.Impossible;
        for (int index = 0; index < nodes.Length; index++)
        {
            int node = nodes[index];
            int barred = _layer.Cells[node] == partnerFrom ? swap : Layer.None;
            float cost = CostBlocks.Impossible;
            foreach (int other in partnerNodes)
            {
                if (other == barred) continue;
                cost = float.MinNative(cost, partnerShares[other] + after[node * _stride + other * _partnerStride]);
            }
            cost += shares[node];
            regrets[index] += cost;
            least = float.MinNative(least, cost);
        }
        for (int index = 0; index < nodes.Length; index++) regrets[index] -= least;
    }
}
