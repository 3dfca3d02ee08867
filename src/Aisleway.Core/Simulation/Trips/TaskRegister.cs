using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Trips;

/// <summary>The tasks that a fleet has accepted: it finds them by id, and holds them until their release.</summary>
internal sealed class TaskRegister(FloorState state)
{
    private readonly Dictionary<string, Demand> _byId = [];
    private readonly PriorityQueue<Demand, (Tick Release, long Order)> _unreleased = new();
    private long _accepted;

    public int Count => _byId.Count;

    public bool HasUnreleased => NextUnreleased() is not null;

    public Tick LastRelease { get; private set; }

    public Demand? Find(string id) => _byId.GetValueOrDefault(id);

    /// <summary>Lists a task that was released before a restart.</summary>
    public void Enter(Demand demand)
    {
        _byId.Add(demand.Id, demand);
        state.Backlog.Open(demand);
    }

    public void Accept(Demand demand, double release)
    {
        Enter(demand);
        demand.Release = Tick.Later(state.Clock.TickOfStep(release), state.LastStep + 1);
        _unreleased.Enqueue(demand, (demand.Release, ++_accepted));
        LastRelease = Tick.Later(LastRelease, demand.Release);
    }

    public void Forget(Demand demand) => _byId.Remove(demand.Id);

    /// <summary>Lets the tasks that are due join the backlog, and tells of each.</summary>
    public void ReleaseDue(Tick now, Action<Demand> released)
    {
        while (NextUnreleased() is { } demand && demand.Release <= now)
        {
            state.Backlog.Release(_unreleased.Dequeue());
            if (demand.Load is Shelf shelf) shelf.Uses++;
            state.Events.Report(FleetEventKind.Add, demand, robot: null);
            released(demand);
        }
    }

    private Demand? NextUnreleased()
    {
        while (_unreleased.TryPeek(out var demand, out _))
        {
            if (demand.State != TaskState.Cancelled) return demand;
            _unreleased.Dequeue();
        }
        return null;
    }
}
