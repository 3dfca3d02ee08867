using Aisleway.Dispatch.Sites;
using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;

namespace Aisleway.Simulation.Sites;

internal sealed class ReleaseTransports(TransportDispatcher dispatcher, TransportWork work, RunClock clock) : IPhase
{
    private readonly PriorityQueue<Transport, (int Tick, int Serial)> _unreleased = new();

    public void Accept(Transport transport) =>
        _unreleased.Enqueue(transport, (clock.TickOfStep(transport.Task.Release), transport.Serial));

    public void Run(int now)
    {
        while (_unreleased.TryPeek(out var transport, out var due) && due.Tick <= now)
        {
            dispatcher.Add(_unreleased.Dequeue());
            work.Events.Add(new(TransportEventKind.Add, clock.SecondsAt(now), transport));
        }
    }
}
