using Aisleway.Model;
using Aisleway.Simulation.Orders;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation;

/// <summary>The part of the engine that only a fleet with shifts has. It wakes dispatch as stations open and close.</summary>
internal sealed class ShiftChanges(WorkCalendar calendar, FloorState state, Fulfilment? orders, CallShelves? calls)
{
    // In seconds.
    private const double Interval = 2;

    private readonly OpenAndCloseStations? _stations = orders is null ? null : new(orders, state.Shifts, state.Backlog);
    private readonly HashSet<int> _open = [];
    private Tick _nextLook;

    /// <summary>The last step in which some station was closed.</summary>
    public Tick LastClosed { get; private set; }

    public void Run(Tick now)
    {
        if (now < _nextLook) return;
        _nextLook = now + (int)Math.Ceiling(Interval / state.Clock.TickSeconds);
        foreach (var (station, hours) in calendar.ByStation)
            state.Backlog.NeedsDispatch |= hours.IsOpenAt(state.Clock.SecondsAt(now)) ? _open.Add(station) : _open.Remove(station);
        if (_open.Count < calendar.ByStation.Count) LastClosed = now;
        foreach (var visit in _stations?.Run() ?? []) calls!.Withdraw(visit, now);
    }
}
