using Aisleway.Model;

namespace Aisleway.Server.Running;

/// <summary>The tasks done by a step or, in a fleet with stock, the tasks and orders.</summary>
internal sealed record Sample(int Step, int Done);

/// <summary>For each cell or node, how often a robot drove into it, and the steps that busy robots waited on it.</summary>
internal sealed record Heat(uint[] Traffic, uint[] Waiting);

/// <summary>What the console's chart and heat maps show: a fixed amount, however long the fleet runs.</summary>
internal sealed class History(Floor floor)
{
    private const int SamplesKept = 200;

    // Tasks on a site are few and long, so there the chart covers an hour or so.
    private readonly int _stepsPerSample = floor is Site ? 100 : 5;
    private readonly Queue<Sample> _samples = new();
    private readonly Heat _heat = new(new uint[floor.Roadmap.Count], new uint[floor.Roadmap.Count]);

    public Sample[] Samples => [.. _samples];

    public Heat Heat => new([.. _heat.Traffic], [.. _heat.Waiting]);

    /// <summary>Takes in the step that has just been run.</summary>
    public void Record(Fleet fleet)
    {
        var (poses, trips) = (fleet.Warehouse.State.Poses, fleet.Warehouse.State.Robots.Trips);
        bool Waits(int robot) => poses.Moves[robot] == RobotPoses.Wait && trips[robot] is { Stage: not TripStage.Picking }
            && fleet.Warehouse.Movement.Planner.IsAtRest(robot);
        for (int robot = 0; robot < poses.Count; robot++)
        {
            if (poses.HasDriven(robot)) _heat.Traffic[poses.Vertices[robot]]++;
            else if (Waits(robot)) _heat.Waiting[poses.Vertices[robot]]++;
        }
        int done = fleet.TasksDone + (fleet.Warehouse.Figures.Orders?.Done ?? 0);
        if (fleet.Now % _stepsPerSample == 0) _samples.Enqueue(new(fleet.Now, done));
        if (_samples.Count > SamplesKept) _samples.Dequeue();
    }
}
