using Aisleway.Dispatch;
using Aisleway.Model;

namespace Aisleway.Simulation.State;

/// <summary>The tasks that a fleet has accepted: it finds them by id, and holds them until their release.</summary>
internal sealed class TaskRegister(Backlog backlog, RunClock clock)
{
    private readonly Dictionary<string, Demand> _byId = [];
    private readonly PriorityQueue<Demand, (int Release, long Order)> _unreleased = new();
    private long _accepted;

    public int Count => _byId.Count;

    public bool HasUnreleased => NextUnreleased() is not null;

    public Demand? Find(string id) => _byId.GetValueOrDefault(id);

    /// <summary>Lists a task that was released before a restart.</summary>
    public void Enter(Demand demand)
    {
        _byId.Add(demand.Id, demand);
        backlog.Open(demand);
    }

    public void Accept(Demand demand, int nextStep)
    {
        Enter(demand);
        demand.Release = Math.Max(clock.TickOfStep(demand.Release), nextStep);
        _unreleased.Enqueue(demand, (demand.Release, ++_accepted));
    }

    public void Forget(Demand demand) => _byId.Remove(demand.Id);

    public Demand? TakeDue(int now) => NextUnreleased()?.Release <= now ? _unreleased.Dequeue() : null;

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
