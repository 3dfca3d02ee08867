namespace Aisleway.Cli;

/// <summary>The outside programs of one run, if it has any.</summary>
internal sealed class OutsidePolicies(PolicyProgram? dispatcher, PolicyProgram? planner, CancellationToken cancellation)
    : IDisposable
{
    /// <summary>A scenario with the programs in place of its own policies.</summary>
    public Scenario Replace(Scenario scenario) => scenario with
    {
        Options = scenario.Options with
        {
            CustomDispatcher = dispatcher is null ? null : new JsonLinesPolicy(dispatcher),
            CustomPlanner = planner is null ? null : new JsonLinesPolicy(planner),
        },
    };

    /// <summary>Starts the programs, and runs the fleet. If one fails, the result says so.</summary>
    public RunResult Run(Fleet fleet, Action<FleetStep>? onStep, int lastStep)
    {
        dispatcher?.Start(HeaderOf(fleet));
        planner?.Start(HeaderOf(fleet));
        return RunResult.Of(fleet, lastStep, onStep, cancellation);
    }

    public void Dispose()
    {
        dispatcher?.Dispose();
        planner?.Dispose();
    }

    private static byte[] HeaderOf(Fleet fleet)
    {
        using var header = new MemoryStream();
        new TraceWriter(header, fleet).Dispose();
        return header.ToArray();
    }
}
