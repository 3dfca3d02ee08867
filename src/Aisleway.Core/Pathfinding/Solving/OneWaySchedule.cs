using Aisleway.Common;
using Aisleway.Pathfinding.Anytime;
using Aisleway.Pathfinding.OneWay;

namespace Aisleway.Pathfinding.Solving;

/// <summary>
/// Finds plans on graphs with one-way edges. There an agent that is pushed off its goal must go round a cycle, and pushes others
/// off theirs, so that LaCAM, which looks one step ahead, ends only by luck. These methods settle the order of arrival beforehand.
/// </summary>
internal sealed class OneWaySchedule(Instance instance, Incumbent incumbent)
{
    // A plan of LaCAM's whose total time is within this multiple of the shortest paths' did not lose its way.
    private const int DirectPlanFactor = 3;

    // The first makespan to negotiate over is this multiple of the longest trip, and each later one of the one before.
    private const double MakespanGrowth = 1.25;

    // Shares of the time, for the first negotiation and for all.
    private const double FirstUntil = 0.6, NegotiateUntil = 0.7;

    // A negotiation is given up when the colliding agents have got no fewer for this many vertices swept, within these rounds.
    private const long PatienceInVertices = 400_000_000;
    private const int LeastPatience = 6, MostPatiencePerAgent = 25;

    // About 15 bytes each, for each thread.
    private const long MostSlots = 10_000_000;

    private readonly int _longestTrip = instance.Distances.Max(table => table.FromStart);
    private int _tries = 1;

    /// <summary>Whether LaCAM found its way, as it does where agents are few or most edges run both ways.</summary>
    public bool SuitsLacam { get; private set; }

    /// <summary>Offers the best of LaCAM's plan, if it has one, and a negotiated or else a sequential one.</summary>
    public void FindFirstPlan(int[][]? lacamPlan, SeededRandom random)
    {
        var sequential = new SequentialPlanner(instance, () => incumbent.ShouldStop);
        if (lacamPlan is null && sequential.IsImpossible())
        {
            incumbent.DeclareInfeasible();
            return;
        }
        long shortest = instance.Distances.Sum(table => (long)table.FromStart);
        SuitsLacam = lacamPlan?.Sum(path => path.Length - 1L) <= DirectPlanFactor * shortest;
        var other = SuitsLacam ? null : Negotiate(Grown(_longestTrip), tries: 1, FirstUntil, random) ?? sequential.Solve();
        if (new[] { lacamPlan, other }.OfType<int[][]>().MinBy(instance.CostOf) is { } best)
            incumbent.Offer(best, instance.CostOf(best));
    }

    /// <summary>Negotiates until there is a plan as short as the next try's would be, or its share of the time is up.</summary>
    public void Shorten(SeededRandom random)
    {
        while (!SuitsLacam && TryAgain(random)) { }
    }

    /// <summary>Negotiates over a longer makespan than any thread has yet, with more patience. False if of no use.</summary>
    public bool TryAgain(SeededRandom random)
    {
        int tries = Interlocked.Increment(ref _tries);
        int makespan = _longestTrip;
        for (int grown = 1; grown < tries && Fits(makespan); grown++) makespan = Grown(makespan);
        if (!Fits(makespan) || IsOutdone(makespan) || incumbent.ShouldStopAt(NegotiateUntil)) return false;
        if (Negotiate(makespan, tries, NegotiateUntil, random) is { } plan) incumbent.Offer(plan, instance.CostOf(plan));
        return true;
    }

    private static int Grown(int makespan) => (int)(MakespanGrowth * makespan) + 1;

    private bool Fits(int makespan) => (instance.Graph.Count + instance.Graph.EdgeCount / 2L) * makespan <= MostSlots;

    private bool IsOutdone(int makespan) => incumbent.Plan?.Max(path => path.Length - 1) <= Grown(makespan);

    private int[][]? Negotiate(int makespan, int tries, double until, SeededRandom random)
    {
        if (!Fits(makespan)) return null;
        bool ShouldStop() => incumbent.ShouldStopAt(until);
        var negotiation = new NegotiatedCongestion(instance, makespan, random);
        int fewest = int.MaxValue;
        for (int idleRounds = 0; !ShouldStop() && !IsOutdone(makespan); idleRounds++)
        {
            int colliding = negotiation.RunRound(ShouldStop);
            if (colliding == 0) return negotiation.Plan();
            if (colliding < fewest) (fewest, idleRounds) = (colliding, 0);
            long affordable = PatienceInVertices / ((long)fewest * makespan * instance.Graph.Count);
            if (idleRounds > tries * Math.Clamp(affordable, LeastPatience, MostPatiencePerAgent * instance.Agents)) break;
        }
        return null;
    }
}
