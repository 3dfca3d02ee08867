using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;

namespace Aisleway.Simulation.Sites;

internal sealed class ReleaseTransports(TransportProgress progress, RunClock clock) : IPhase
{
    private readonly PriorityQueue<Transport, (int Tick, int Serial)> _unreleased = new();

    public void Accept(Transport transport) =>
        _unreleased.Enqueue(transport, (clock.TickOfStep(transport.Task.Release), transport.Serial));

    public void Run(int now)
    {
        while (_unreleased.TryPeek(out var transport, out var due) && due.Tick <= now)
        {
            _unreleased.Dequeue();
            if (transport.State != TaskState.Cancelled) progress.Release(transport);
        }
    }
}
