using Aisleway.Model;

namespace Aisleway.Server.Running;

/// <summary>For each cell, how often a robot drove into it, and the steps that robots with somewhere to go stood on it.</summary>
internal sealed record Heat(uint[] Traffic, uint[] Waiting);

/// <summary>What the console's heat maps show.</summary>
internal sealed class HeatMap(int cells)
{
    private readonly Heat _heat = new(new uint[cells], new uint[cells]);

    public Heat Copy() => new([.. _heat.Traffic], [.. _heat.Waiting]);

    public void Record(Fleet fleet, FleetStep step)
    {
        var robots = fleet.Warehouse.Robots;
        for (int robot = 0; robot < step.Moves.Length; robot++)
        {
            int cell = robots.Positions[robot];
            if (step.Moves[robot] is 'N' or 'E' or 'S' or 'W') _heat.Traffic[cell]++;
            else if (step.Moves[robot] == '.' && robots.Trips[robot] is { Stage: not TripStage.Picking }) _heat.Waiting[cell]++;
        }
    }
}
