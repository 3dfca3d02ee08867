using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>
/// Pairs transports with idle robots: by priority, and within one priority the nearest pair first. Only the oldest few are looked
/// at, and none is passed over often, so that a task in a far corner gets its turn.
/// </summary>
internal sealed class NearestTransports(DispatchView view) : IDispatchPolicy
{
    private const int LeastWindow = 16, WindowPerRobot = 2;

    // In steps: how much further away a place seems for each robot that is already bound for it, and to a robot for each
    // time that it has found no path for the transport.
    private const float QueueCost = 10, FailureCost = 20;

    private readonly int _window = LeastWindow + WindowPerRobot * view.RobotCount;

    // Within one dispatch, a transport's nearest robot changes only once that has been given other work.
    private readonly Dictionary<Demand, Pair?> _nearest = [];
    private int _timesPassedOver;

    public void Dispatch(Tick now, IDecisions decisions)
    {
        _nearest.Clear();
        while (view.Transports.Count > 0 && !view.IdleRobots.IsEmpty)
        {
            var possible = view.Transports.Select(BestPairFor).OfType<Pair>();
            if (possible.FirstOrDefault() is not { Transport: var oldest }) return;
            var window = possible.Take(_timesPassedOver < _window ? _window : 1);
            var (robot, transport, _) =
                window.TakeWhile(pair => pair.Transport.Priority == oldest.Priority).MinBy(pair => pair.Cost)!;
            _timesPassedOver = transport == oldest ? 0 : _timesPassedOver + 1;
            decisions.StartTrip(robot, transport, transport.Station);
        }
    }

    private Pair? BestPairFor(Demand transport)
    {
        if (!_nearest.TryGetValue(transport, out var pair) || (pair is not null && view.TripOf(pair.Robot) is not null))
            _nearest[transport] = pair = NearestTo(transport);
        if (pair is null) return null;
        return pair with { Cost = pair.Cost + QueueCost * (BoundFor(transport.Load.Slot) + BoundFor(transport.Station)) };
    }

    private Pair? NearestTo(Demand transport)
    {
        int slot = transport.Load.Slot;
        Pair? best = null;
        foreach (int robot in view.IdleRobots)
        {
            if (!view.Rules.MayFetch(robot, transport)) continue;
            int from = view.PositionOf(robot), failures = transport.Failures?.GetValueOrDefault(robot) ?? 0;
            float cost = view.DurationsByRobot[robot].Drive(from, slot, view.Travel.Manhattan(from, slot)) + FailureCost * failures;
            if (cost < (best?.Cost ?? float.PositiveInfinity)) best = new(robot, transport, cost);
        }
        return best;
    }

    private int BoundFor(int vertex)
    {
        int robots = view.StopsAt(vertex);
        foreach (int robot in view.FetchingRobots)
            if (view.TripOf(robot)!.Origin == vertex) robots++;
        return robots;
    }

    private sealed record Pair(int Robot, Demand Transport, float Cost);
}
