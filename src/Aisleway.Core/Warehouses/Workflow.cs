using System.Runtime.InteropServices;
using Aisleway.Dispatch;
using Aisleway.Traffic;

namespace Aisleway.Warehouses;

/// <summary>Takes tasks through their states, tells the planner where each robot goes next, and records the events.</summary>
internal sealed class Workflow(Desk desk, Roads roads, ITrafficPlanner planner, Tally tally)
{
    private readonly int[] _pickEnds = new int[desk.Jobs.Length];
    private List<FleetEvent> _events = [], _takenEvents = [];

    /// <summary>Where a robot's job needs it next.</summary>
    public static int GoalOf(Job job) => job.State is TaskState.Delivering or TaskState.Picking ? job.Station : job.Shelf;

    public bool HasEvents => _events.Count > 0;

    public Action<Job>? JobChanged { get; set; }

    public IEnumerable<string> UnreportedCancels =>
        _events.Where(happening => happening.Kind == FleetEventKind.Cancel).Select(happening => happening.TaskId);

    public void OweCancels(IEnumerable<string> taskIds) =>
        _events.AddRange(taskIds.Select(id => new FleetEvent { Kind = FleetEventKind.Cancel, TaskId = id }));

    /// <summary>Brings a job back to where it was before a restart, with no events. A pick under way begins again.</summary>
    public void Resume(Job job, OpenTask was, int now)
    {
        desk.Release(job);
        if (was is not { Robot: { } robot, Station: { } station }) return;
        desk.Assign(robot, job, roads.Grid.Number(station));
        desk.Reassigned.Remove(robot);
        (job.State, _pickEnds[robot]) = (was.State, now + desk.PickTime);
        if (job.State > TaskState.Fetching) NoteLifted(job);
        if (job.State > TaskState.Picking) desk.NoteStationDone(job);
        Send(robot, now);
    }

    /// <summary>The events since the last call.</summary>
    public ReadOnlySpan<FleetEvent> TakeEvents()
    {
        (_events, _takenEvents) = (_takenEvents, _events);
        _events.Clear();
        return CollectionsMarshal.AsSpan(_takenEvents);
    }

    public void Release(Job job)
    {
        desk.Release(job);
        Record(FleetEventKind.Add, job, robot: null);
    }

    /// <summary>Acts on the dispatcher's decisions.</summary>
    public void SendReassigned(int now)
    {
        foreach (int robot in desk.Reassigned.Members)
        {
            Send(robot, now);
            if (desk.Jobs[robot] is not { } job) continue;
            Record(FleetEventKind.Assign, job, robot);
            Settle(robot, now);
        }
        desk.Reassigned.Clear();
    }

    /// <summary>Lifts, picks or drops, if the robot is where its job needs it.</summary>
    public void Settle(int robot, int now)
    {
        if (desk.Jobs[robot] is not { } job || desk.RobotCells[robot] != GoalOf(job) || planner.IsCommitted(robot)) return;
        switch (job.State)
        {
            case TaskState.Fetching:
                job.State = TaskState.Delivering;
                NoteLifted(job);
                Record(FleetEventKind.Lift, job, robot);
                Send(robot, now);
                break;
            case TaskState.Delivering:
                (job.State, _pickEnds[robot]) = (TaskState.Picking, now + desk.PickTime);
                JobChanged?.Invoke(job);
                Send(robot, now);
                goto case TaskState.Picking;
            case TaskState.Picking:
                if (now < _pickEnds[robot]) break;
                job.State = TaskState.Returning;
                desk.NoteStationDone(job);
                tally.CountPick();
                Record(FleetEventKind.Pick, job, robot);
                break;
            default:
                Drop(job, now);
                break;
        }
    }

    /// <summary>Cancels a job that is neither done nor cancelled.</summary>
    public void Cancel(Job job, int now)
    {
        var state = job.State;
        job.State = TaskState.Cancelled;
        tally.CountCancelled();
        if (job.IsReleased && state != TaskState.Returning) Record(FleetEventKind.Cancel, job, robot: null);
        else JobChanged?.Invoke(job);
        if (state is not (TaskState.Waiting or TaskState.Returning)) desk.NoteStationDone(job);
        if (state is TaskState.Waiting or TaskState.Fetching) desk.Close(job);
        if (state != TaskState.Waiting) Send(job.Robot, now);
    }

    private void NoteLifted(Job job)
    {
        roads.ShelfStands[job.Shelf] = false;
        desk.NoteLifted(job);
    }

    private void Drop(Job job, int now)
    {
        if (job.State == TaskState.Returning)
        {
            job.State = TaskState.Done;
            tally.CountDone(job, now);
        }
        roads.ShelfStands[job.Shelf] = true;
        planner.NoteShelfPlaced(job.Shelf);
        desk.Close(job);
        Record(FleetEventKind.Drop, job, job.Robot);
    }

    private void Send(int robot, int now)
    {
        if (desk.Jobs[robot] is not { } job)
        {
            planner.SetLegs(robot, [], home: -1, hold: 0);
            return;
        }
        ReadOnlySpan<Leg> legs =
            [new(job.Shelf, Loaded: false), new(job.Station, Loaded: true, desk.PickTime), new(job.Shelf, Loaded: true)];
        int legsDone = job.State switch { TaskState.Fetching => 0, TaskState.Delivering => 1, _ => 2 };
        planner.SetLegs(robot, legs[legsDone..], job.Shelf, hold: job.State == TaskState.Picking ? _pickEnds[robot] - now : 0);
    }

    private void Record(FleetEventKind kind, Job job, int? robot)
    {
        JobChanged?.Invoke(job);
        _events.Add(new FleetEvent
        {
            Kind = kind,
            TaskId = job.Id,
            Robot = robot,
            Shelf = roads.Grid.Locate(job.Shelf),
            Station = job.NamesStation || job.Robot >= 0 ? roads.Grid.Locate(job.Station) : null,
        });
    }
}
