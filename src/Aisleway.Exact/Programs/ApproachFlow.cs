using Aisleway.Pathfinding.Approach;

namespace Aisleway.Exact.Programs;

/// <summary>The flow program under an approach objective. Each visit has a fixed price, so even the squares are linear.</summary>
internal static class ApproachFlow
{
    // A low estimate of the variables and rows for one robot on one cell at one time.
    private const int PartsPerVisit = 4;

    public static FlowProgram Of(ApproachProblem problem, Func<bool> shouldStop)
    {
        double reach = Math.Min(problem.Grid.Count, 2.0 * problem.Horizon * problem.Horizon);
        IntegerProgram.CheckSize(PartsPerVisit * reach * problem.Horizon * problem.Robots.Count);
        var robots = problem.Robots.Select((robot, index) => new Commodity(robot.Start, (cell, _) => problem.Moves(index, cell)));
        var flow = new FlowProgram([.. robots], problem.Horizon - 1, fillsGraph: false, shouldStop);
        foreach (var (robot, steps) in flow.Visits.Index())
        {
            foreach (var (step, visits) in steps.Index())
                flow.Program.Linear.AddRange(visits.Select(visit => problem.Price(robot, visit.Key, step) * visit.Value));
        }
        return flow;
    }
}
