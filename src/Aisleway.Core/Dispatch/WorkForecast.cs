using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>
/// Estimates when the known work will be done, and so whose delays matter. Trips of one shelf cannot overlap, so a shelf
/// with a long queue can outlast everything else however many robots there are.
/// </summary>
internal sealed class WorkForecast(
    RobotStates robots, Shelves shelves, Backlog backlog, Roadmap roadmap, PickTimes pickTimes, Durations durations)
{
    // Traffic and empty driving stretch the fleet's work by about the first, and on a crowded floor by the second on top.
    private const float Stretch = 1.1f, HeavyTrafficStretch = 1.45f;

    // A shelf whose work fills less than this share of the time left can afford its delays.
    private const float CarefreeShare = 0.75f;

    // For each robot, what is left of its trip and of its shelf's queue.
    private readonly long[] _shelfWork = new long[robots.Count];
    private int _waitingBefore;

    /// <summary>The robots among which the work is shared; null for all.</summary>
    public FleetLimit? Limit { private get; init; }

    /// <summary>An estimate of the work for orders that has yet to become demands.</summary>
    public required Func<long> UncalledWork { private get; init; }

    /// <summary>Steps until the known work is done.</summary>
    public float StepsLeft { get; private set; } = 1;

    /// <summary>The robots that get the work done by then, even in heavy traffic. More cannot bring the end forward.</summary>
    public float AmpleRobots { get; private set; }

    public void Update()
    {
        long total = backlog.WaitingWork + UncalledWork(), longest = 1;
        // A long queue gets a robot at once, so unclaimed shelves need a look only when demands have come in.
        if (backlog.WaitingCount > _waitingBefore)
        {
            foreach (int slot in backlog.Offers.Members) longest = Math.Max(longest, shelves.In(slot)!.WaitingWork);
        }
        _waitingBefore = backlog.WaitingCount;

        for (int robot = 0; robot < _shelfWork.Length; robot++)
        {
            _shelfWork[robot] = 0;
            if (robots.Trips[robot] is not { } trip) continue;
            int left = WorkLeft(trip, robots.Positions[robot]);
            total += left;
            _shelfWork[robot] = left + trip.Load.WaitingWork;
            longest = Math.Max(longest, _shelfWork[robot]);
        }
        Limit?.Update();
        StepsLeft = Math.Max(longest, Stretch * total / (Limit?.Robots ?? _shelfWork.Length));
        AmpleRobots = HeavyTrafficStretch * (Stretch * total / StepsLeft);
    }

    /// <summary>From 0 to 1, the latter if any delay to this robot delays the end of the run.</summary>
    public float Urgency(int robot)
    {
        float excess = Math.Max(0, _shelfWork[robot] / StepsLeft - CarefreeShare) / (1 - CarefreeShare);
        return excess * excess;
    }

    private int LeastDrive(int from, int to) => (int)(durations.PerMove * roadmap.Manhattan(from, to));

    private int WorkLeft(Trip trip, int from) => trip.Stage switch
    {
        TripStage.Fetching => LeastDrive(from, trip.Destination) + trip.Current.Work,
        TripStage.Delivering =>
            LeastDrive(from, trip.Current.Station) + (trip.Current.Work + (int)pickTimes.Expected(trip.Current)) / 2,
        _ => LeastDrive(from, trip.Load.End),
    };
}
