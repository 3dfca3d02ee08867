using Aisleway.Model.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>What the phases of a site's loop share: what each robot is doing, and what has happened in this step.</summary>
internal sealed class TransportWork(int robots)
{
    /// <summary>For each robot, the transport for which it has yet to begin a lift or a drop.</summary>
    public Transport?[] Assigned { get; } = new Transport?[robots];

    /// <summary>For each robot, whether it has begun the lift for that transport.</summary>
    public bool[] IsLoaded { get; } = new bool[robots];

    /// <summary>For each robot, the event with which the lift or drop that is under way will end.</summary>
    public TransportEvent?[] Ending { get; } = new TransportEvent?[robots];

    public List<TransportEvent> Events { get; } = [];
}
