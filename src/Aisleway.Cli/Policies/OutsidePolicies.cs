using Aisleway.Simulation;

namespace Aisleway.Cli;

/// <summary>The outside programs of one run, if it has any.</summary>
internal sealed class OutsidePolicies(PolicyProgram? dispatcher, PolicyProgram? planner, CancellationToken cancellation)
    : IDisposable
{
    public static OutsidePolicies None() => new(null, null, CancellationToken.None);

    /// <summary>A set-up with the programs in place of its own policies.</summary>
    public FleetSetup Replace(FleetSetup setup) => setup with
    {
        Options = setup.Options with
        {
            CustomDispatcher = dispatcher is null ? null : new JsonLinesPolicy(dispatcher),
            CustomPlanner = planner is null ? null : new JsonLinesPolicy(planner),
        },
    };

    /// <summary>Starts the programs, and runs the fleet. If one fails, the fleet's outcome says so.</summary>
    public void Run(Fleet fleet, Action<FleetStep>? onStep, int lastStep)
    {
        dispatcher?.Start(HeaderOf(fleet));
        planner?.Start(HeaderOf(fleet));
        try
        {
            fleet.Run(onStep, lastStep, cancellation);
        }
        catch (PolicyException)
        {
            // The steps so far stand, and their outputs are still to be written.
        }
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
