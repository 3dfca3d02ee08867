using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps;

namespace Aisleway.League.Matching;

/// <summary>Estimates how long errands will take, so that robots can be given those that finish the most tasks.</summary>
internal sealed class TripTimes(TrafficMap roads, int robots, HubEstimates ways, WindowPlanner planner)
{
    // To get into a dead end, a robot needs a free cell for the one that must come out. So each cell of its depth counts as this
    // many moves for each robot that there is to a free cell.
    private const float DeadEndMoves = 6, GreatestDensity = 0.99f;

    private readonly int[] _regions = Regions.Label(roads.Grid.ToGraph());
    private readonly DeadEnds _deadEnds = new(roads.Grid.ToGraph(), roads.ShelfHomes, Enumerable.Range(0, roads.Grid.Count));
    private readonly float _robotsPerFreeCell = 1 / (1 - Math.Min(GreatestDensity, roads.DensityOf(robots))) - 1;

    public bool AreConnected(int from, int to) => _regions[from] == _regions[to];

    /// <summary>The way between two connected cells, in plain moves.</summary>
    public float Way(int from, int to) => ways.Between(from, to);

    /// <summary>The way from a cell over some errands, in plain moves; infinite if there is none.</summary>
    public float Length(int from, IEnumerable<int> errands)
    {
        float length = 0;
        foreach (int errand in errands)
        {
            if (!AreConnected(from, errand)) return float.PositiveInfinity;
            if (errand != from) length += Way(from, errand) + Difficulty(errand);
            from = errand;
        }
        return length;
    }

    /// <summary>What it adds to a length that the way ends on a cell.</summary>
    public float Difficulty(int errand) => DeadEndMoves * _robotsPerFreeCell * _deadEnds.DepthOf(errand);

    /// <summary>The steps that a length takes in the present traffic.</summary>
    public float StepsFor(float length) => length * planner.Pace;
}
