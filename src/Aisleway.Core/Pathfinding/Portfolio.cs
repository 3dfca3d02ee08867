using Aisleway.Common;
using Aisleway.Pathfinding.Anytime;
using Aisleway.Pathfinding.Exact;

namespace Aisleway.Pathfinding;

/// <summary>Decides which search each thread runs, and for what share of the time.</summary>
internal sealed class Portfolio(Instance instance, Incumbent incumbent, SolveOptions options)
{
    // A proof is out of reach for more agents than this, or with plans this far above the bound.
    private const int MostAgentsForProof = 200, WidestGapForProof = 400;

    // Shares of the time: guided searches are repeated until the first, and one is given up at the second.
    private const double GuidedUntil = 0.12, GuidedCutOff = 0.6;
    private const double NegotiateUntil = 0.7;

    private readonly Lazy<SharedPlan> _shared = new(() => new(instance, incumbent));
    private readonly TaskCompletionSource _firstTryOver = new();

    public void Work(int worker)
    {
        var random = new SeededRandom(options.Seed, worker);
        // The first try nearly always succeeds, so the other threads would only multiply its memory. They join if it fails.
        if (worker > 0) _firstTryOver.Task.Wait();
        try
        {
            FindFirstPlan(random);
        }
        finally
        {
            _firstTryOver.TrySetResult();
        }
        if (incumbent.ShouldStop) return;
        if (instance.Objective == Objective.Makespan && Negotiation.Suits(instance, incumbent.Cost)) Negotiate(random, worker);
        if (instance.Agents <= MostAgentsForProof) ImproveSmallFleet(random, proves: worker == 0);
        else ImproveLargeFleet(random);
    }

    private void FindFirstPlan(SeededRandom random)
    {
        bool ShouldStop() => incumbent.Plan is not null || incumbent.ShouldStop;
        // A search that has lost its way is better begun anew. Each try may grow larger, which keeps the whole complete.
        for (long effort = 4L * instance.Distances.Max(table => table.FromStart) + 1000; !ShouldStop(); effort += effort / 2)
        {
            var search = new Lacam(instance, random, guide: null);
            if (search.Solve(effort, ShouldStop) is { } plan) Offer(plan);
            else if (search.IsExhausted) incumbent.DeclareInfeasible();
            _firstTryOver.TrySetResult();
        }
    }

    /// <summary>
    /// Tries for the bound itself, which on a grid can usually be met, and for makespans between it and the best.
    /// </summary>
    private void Negotiate(SeededRandom random, int worker)
    {
        // Few agents that still collide after many rounds have a real conflict, which is for the exact searches.
        int tries = instance.Agents <= 30 ? 2 : int.MaxValue;
        for (int rounds = 200, turn = worker; tries-- > 0 && !incumbent.ShouldStopAt(NegotiateUntil); turn++, rounds += rounds / 2)
        {
            long makespan = turn % 2 == 0 ? incumbent.LowerBound : (incumbent.LowerBound + incumbent.Cost) / 2;
            if (new Negotiation(instance, (int)makespan, random)
                .Solve(rounds, () => incumbent.Cost <= makespan || incumbent.ShouldStopAt(NegotiateUntil)) is { } plan)
                Offer(plan);
        }
    }

    private void ImproveSmallFleet(SeededRandom random, bool proves)
    {
        PlanWithGuidance(random, mostTries: 2, cutOff: GuidedUntil);
        var improver = new NeighbourhoodSearch(instance, _shared.Value, incumbent, random);
        if (proves)
        {
            // The exact searches prune by the best plan, so it pays to improve that first.
            improver.Run(untilTimeUsed: 0.03, mostRounds: 20 * instance.Agents);
            double share = options.Threads > 1 ? 0.95 : 0.7;
            if (JointSearch.Suits(instance)) new JointSearch(instance, incumbent, share / 2).Run();
            if (!instance.CountsMoves && incumbent.Cost - incumbent.LowerBound <= WidestGapForProof)
                new ConflictSearch(instance, incumbent, share).Run();
        }
        improver.Run(untilTimeUsed: 1);
    }

    private void ImproveLargeFleet(SeededRandom random)
    {
        PlanWithGuidance(random, mostTries: int.MaxValue, GuidedCutOff);
        new NeighbourhoodSearch(instance, _shared.Value, incumbent, random).Run(untilTimeUsed: 1);
    }

    /// <summary>Plans from scratch with local guidance, which on a crowded map gains more than any repair can.</summary>
    private void PlanWithGuidance(SeededRandom random, int mostTries, double cutOff)
    {
        double lastTry = 0;
        long effort = 10L * incumbent.Plan!.Max(path => path.Length) + 1000;
        long distance = instance.Distances.Sum(table => (long)table.FromStart);
        for (int tries = 0; tries < mostTries && !incumbent.ShouldStopAt(tries == 0 ? cutOff : GuidedUntil - lastTry); tries++)
        {
            double began = incumbent.TimeUsed;
            var search = new Lacam(instance, random, new(instance, random, incumbent));
            // A try that at its present pace cannot end in time is given up early.
            bool IsTooSlow() => incumbent.TimeUsed - began is > 0.05 and var used
                && used * distance > (cutOff - began) * search.DistanceCovered;
            if (search.Solve(effort, () => incumbent.ShouldStopAt(cutOff) || IsTooSlow()) is { } plan) Offer(plan);
            lastTry = incumbent.TimeUsed - began;
        }
    }

    private void Offer(int[][] plan) => incumbent.Offer(plan, instance.CostOf(plan));
}
