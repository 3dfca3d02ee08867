using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>
/// Pairs transports with idle robots: by priority, and within one priority the nearest pair first. Only the oldest few are looked
/// at, and none is passed over often, so that a task in a far corner gets its turn.
/// </summary>
internal sealed class NearestTransports(DispatchView view, ITrialPaths? trials) : IDispatchPolicy
{
    private const int LeastWindow = 16, WindowPerRobot = 2, StepsBetweenLooks = 2;

    // For each transport, as the nearest may be shut in.
    private const int RobotsTried = 2;

    // In steps: how much further away a place seems for each robot that is already bound for it, and to a robot for each
    // time that it has found no path for the transport.
    private const float QueueCost = 10, FailureCost = 20;

    private readonly int _window = LeastWindow + WindowPerRobot * view.RobotCount;
    private readonly TransportAdmission? _admission = trials is null ? null : new(view, trials);

    // Within one dispatch, a transport's nearest robot changes only once that has been given other work.
    private readonly Dictionary<Demand, TransportPair?> _nearest = [];
    private int _timesPassedOver;

    /// <summary>When robots that were held back are next worth another look.</summary>
    public Tick NextLook { get; private set; } = Tick.Never;

    /// <summary>Where the loads wait from which the next are chosen.</summary>
    public IEnumerable<int> NextLoads => view.Transports.Take(_window).Select(transport => transport.Load.Slot);

    public void Dispatch(Tick now, IDecisions decisions)
    {
        _nearest.Clear();
        _admission?.Begin();
        NextLook = Tick.Never;
        while (view.Transports.Count > 0 && !view.IdleRobots.IsEmpty)
        {
            var possible = view.Transports.Select(BestPairFor).OfType<TransportPair>();
            if (possible.FirstOrDefault() is not { Transport: var oldest } first) return;
            var window = possible.Take(_window).TakeWhile(pair => pair.Transport.Priority == oldest.Priority);
            if ((_timesPassedOver < _window ? Choose(window) : first) is not var (robot, transport, _))
            {
                NextLook = view.Clock.After(now, StepsBetweenLooks);
                return;
            }
            _timesPassedOver = transport == oldest ? 0 : _timesPassedOver + 1;
            decisions.StartTrip(robot, transport, transport.Station);
        }
    }

    private TransportPair? Choose(IEnumerable<TransportPair> window)
    {
        if (_admission is null) return window.MinBy(pair => pair.Cost);
        var pairs = window.OrderBy(pair => pair.Cost).Select(pair => pair.Transport)
            .DistinctBy(transport => (transport.Load.Slot, transport.Station)).Take(TransportAdmission.MostTrials)
            .SelectMany(transport => PairsFor(transport).OrderBy(pair => pair.Cost).Take(RobotsTried)).Select(WithQueues);
        return _admission.Choose([.. pairs.OrderBy(pair => pair.Cost).Take(TransportAdmission.MostTrials)]);
    }

    private TransportPair? BestPairFor(Demand transport)
    {
        if (!_nearest.TryGetValue(transport, out var pair) || (pair is not null && view.TripOf(pair.Robot) is not null))
            _nearest[transport] = pair = PairsFor(transport).MinBy(each => each.Cost);
        return pair is null ? null : WithQueues(pair);
    }

    private TransportPair WithQueues(TransportPair pair) =>
        pair with { Cost = pair.Cost + QueueCost * (BoundFor(pair.Transport.Load.Slot) + BoundFor(pair.Transport.Station)) };

    private List<TransportPair> PairsFor(Demand transport)
    {
        int slot = transport.Load.Slot;
        List<TransportPair> pairs = [];
        foreach (int robot in view.IdleRobots)
        {
            if (!view.Rules.MayFetch(robot, transport)) continue;
            int from = view.PositionOf(robot), failures = transport.Failures?.GetValueOrDefault(robot) ?? 0;
            float cost = view.DurationsByRobot[robot].Drive(from, slot, view.Travel.Manhattan(from, slot)) + FailureCost * failures;
            if (float.IsFinite(cost)) pairs.Add(new(robot, transport, cost));
        }
        return pairs;
    }

    private int BoundFor(int vertex)
    {
        int robots = view.StopsAt(vertex);
        foreach (int robot in view.FetchingRobots)
            if (view.TripOf(robot)!.Origin == vertex) robots++;
        return robots;
    }
}
