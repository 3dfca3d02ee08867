namespace Aisleway.Dispatch;

/// <summary>
/// Estimates when the known work will be done, and so whose delays matter. Tasks on one shelf cannot overlap, so a shelf
/// with a long queue can outlast everything else however many robots there are.
/// </summary>
internal sealed class Outlook(Desk desk)
{
    // Traffic and empty driving stretch the fleet's work by about this much.
    private const float Stretch = 1.1f;

    // A shelf whose work fills less than this share of the time left can afford its delays.
    private const float CarefreeShare = 0.75f;

    private readonly long[] _workLeft = new long[desk.Jobs.Length];
    private int _waitingBefore;

    /// <summary>Steps until the known work is done.</summary>
    public float Horizon { get; private set; } = 1;

    /// <summary>The robots that would have to work all the time for the work to be done by then.</summary>
    public float RobotsNeeded { get; private set; }

    public void Update()
    {
        long total = desk.WaitingWork, longest = 1;
        // A long queue gets a robot at once, so unclaimed shelves need a look only when tasks have come in.
        if (desk.WaitingCount > _waitingBefore)
        {
            foreach (int shelf in desk.Offers.Members) longest = Math.Max(longest, desk.QueueOf(shelf).WaitingWork);
        }
        _waitingBefore = desk.WaitingCount;
        for (int robot = 0; robot < _workLeft.Length; robot++)
        {
            _workLeft[robot] = 0;
            if (desk.Jobs[robot] is not { } job) continue;
            int left = WorkLeft(job, desk.RobotCells[robot]);
            total += left;
            longest = Math.Max(longest, _workLeft[robot] = left + desk.QueueOf(job.Shelf).WaitingWork);
        }
        Horizon = Math.Max(longest, Stretch * total / _workLeft.Length);
        RobotsNeeded = Stretch * total / Horizon;
    }

    /// <summary>From 0 to 1, the latter if any delay to this robot delays the end of the run.</summary>
    public float Urgency(int robot)
    {
        float excess = Math.Max(0, _workLeft[robot] / Horizon - CarefreeShare) / (1 - CarefreeShare);
        return excess * excess;
    }

    private int WorkLeft(Job job, int cell) => job.State switch
    {
        TaskState.Fetching => desk.Geography.Grid.Manhattan(cell, job.Shelf) + job.Work,
        TaskState.Delivering => desk.Geography.Grid.Manhattan(cell, job.Station) + (job.Work + desk.PickTimeOf(job)) / 2,
        _ => desk.Geography.Grid.Manhattan(cell, job.Shelf),
    };
}
