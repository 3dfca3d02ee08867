namespace Aisleway.Dispatch;

/// <summary>Gives each waiting task, in order of priority, to the idle robot at the least Manhattan distance.</summary>
internal sealed class NearestDispatcher(Desk desk) : IDispatcher
{
    private readonly PriorityQueue<Job, Job> _offered = new(Comparer<Job>.Create(Job.ByPriority));

    public void Match(int now)
    {
        _offered.Clear();
        foreach (int shelf in desk.Offers.Members) _offered.Enqueue(desk.QueueOf(shelf).Waiting[0], desk.QueueOf(shelf).Waiting[0]);
        while (desk.Idle.Count > 0 && _offered.TryDequeue(out var job, out _))
            if (NearestIdleRobot(job.Shelf) is { } robot) desk.Assign(robot, job, job.Station);
    }

    private int? NearestIdleRobot(int shelf)
    {
        (int Distance, int Robot)? best = null;
        foreach (int robot in desk.Idle.Members)
        {
            var candidate = (desk.Geography.Grid.Manhattan(desk.RobotCells[robot], shelf), robot);
            if ((best is null || candidate.CompareTo(best.Value) < 0) && desk.MayFetch(robot, shelf)) best = candidate;
        }
        return best?.Robot;
    }
}
