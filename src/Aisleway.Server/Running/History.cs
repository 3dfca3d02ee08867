using Aisleway.Model;

namespace Aisleway.Server.Running;

/// <summary>The tasks done by a step or, in a fleet with stock, the tasks and orders.</summary>
internal sealed record Sample(int Step, int Done);

/// <summary>For each cell, how often a robot drove into it, and the steps that robots with somewhere to go stood on it.</summary>
internal sealed record Heat(uint[] Traffic, uint[] Waiting);

/// <summary>What the console's chart and heat maps show: a fixed amount, however long the fleet runs.</summary>
internal sealed class History(int cells)
{
    private const int StepsPerSample = 5, SamplesKept = 200;

    private readonly Queue<Sample> _samples = new();
    private readonly Heat _heat = new(new uint[cells], new uint[cells]);

    public Sample[] Samples => [.. _samples];

    public Heat Heat => new([.. _heat.Traffic], [.. _heat.Waiting]);

    public void Record(Fleet fleet, FleetStep step)
    {
        var robots = fleet.Warehouse.Robots;
        for (int robot = 0; robot < step.Moves.Length; robot++)
        {
            int cell = robots.Positions[robot];
            if (step.Moves[robot] is 'N' or 'E' or 'S' or 'W') _heat.Traffic[cell]++;
            else if (step.Moves[robot] == '.' && robots.Trips[robot] is { Stage: not TripStage.Picking }) _heat.Waiting[cell]++;
        }
        int done = fleet.TasksDone + (fleet.Warehouse.OrderFigures?.Done ?? 0);
        if (step.Number % StepsPerSample == 0) _samples.Enqueue(new(step.Number, done));
        if (_samples.Count > SamplesKept) _samples.Dequeue();
    }
}
