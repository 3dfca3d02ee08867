using System.Runtime.InteropServices;
using Aisleway.Dispatch;
using Aisleway.Execution;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation;

/// <summary>Takes tasks through their states, tells the planner where each robot goes next, and records the events.</summary>
internal sealed class Workflow(
    Desk desk, TrafficMap roads, ITrafficPlanner planner, Tally tally, ChargingRota? rota, Reslotter? reslotter)
{
    /// <summary>A robot that must stand for longer than this has to be sent again in time.</summary>
    public const int LongestHold = 60_000;

    private readonly int[] _pickEnds = new int[desk.Jobs.Length];
    private List<FleetEvent> _events = [], _takenEvents = [];

    /// <summary>Where a robot's job needs it next.</summary>
    public static int GoalOf(Job job) => job.State is TaskState.Delivering or TaskState.Picking ? job.Station : job.Shelf;

    public IReadOnlyList<FleetEvent> Unreported => _events;

    public IDrives? Drives { get; set; }

    /// <summary>Whether the robots are real. Until their drives are attached, any of them may be lifting.</summary>
    public bool ExpectsDrives { get; set; }

    public Action<Job>? JobChanged { get; set; }

    /// <summary>The last step in which a task was released or got further.</summary>
    public int LastAdvance { get; set; }

    /// <summary>The last step in which the plan waited for a real robot, which is no stall however long it takes.</summary>
    public int LastWait { get; private set; }

    public void WaitFor(int robot, int now)
    {
        LastWait = now;
        planner.Hold(robot, 1);
    }

    public void Report(FleetEvent happening) => _events.Add(happening);

    /// <summary>The events since the last call.</summary>
    public ReadOnlySpan<FleetEvent> TakeEvents()
    {
        (_events, _takenEvents) = (_takenEvents, _events);
        _events.Clear();
        return CollectionsMarshal.AsSpan(_takenEvents);
    }

    public void Release(Job job, int now)
    {
        desk.Release(job);
        job.Queue.Uses++;
        LastAdvance = now;
        Record(FleetEventKind.Add, job, robot: null);
    }

    /// <summary>Brings a job back to where it was before a restart, with no events. A pick under way begins again.</summary>
    public void Resume(Job job, OpenTask was, int now)
    {
        desk.Release(job);
        if (was is not { Robot: { } robot, Station: { } station }) return;
        desk.Assign(robot, job, job.Station);
        desk.Redirect(job, roads.Grid.Number(station));
        desk.Reassigned.Remove(robot);
        (job.State, _pickEnds[robot]) = (was.State, now + desk.Pickers.Actual(job));
        // A real robot may have been moved by hand.
        if (job.State == TaskState.Picking && desk.RobotCells[robot] != job.Station) job.State = TaskState.Delivering;
        if (job.State > TaskState.Fetching) NoteLifted(job);
        if (job.State > TaskState.Picking) desk.NoteStationDone(job);
        Send(robot, now);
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
        if (rota is null) return;
        foreach (int robot in rota.Changed.Members) Send(robot, now);
        rota.Changed.Clear();
    }

    /// <summary>Lifts, picks or drops, if the robot is where its job needs it.</summary>
    public void Settle(int robot, int now)
    {
        if (desk.Jobs[robot] is not { } job || desk.RobotCells[robot] != GoalOf(job) || planner.IsCommitted(robot)) return;
        if (desk.Is(robot, Absence.Down | Absence.Charging)) return;
        switch (job.State)
        {
            case TaskState.Fetching:
                if (desk.Batteries?.MayLift(robot) == false && !IsActing(robot)) break;
                if (!HasDone(robot, MotionKind.Lift, now)) break;
                (job.State, LastAdvance) = (TaskState.Delivering, now);
                NoteLifted(job);
                Record(FleetEventKind.Lift, job, robot);
                Send(robot, now);
                break;
            case TaskState.Delivering:
                if (!HasDone(robot, MotionKind.Pick, now)) break;
                int pickTime = desk.Pickers.Actual(job);
                (job.State, _pickEnds[robot]) = (TaskState.Picking, now + pickTime);
                tally.CountPickTime(job.Station, pickTime);
                if (pickTime > 0) Record(FleetEventKind.Arrive, job, robot, pickTime);
                else JobChanged?.Invoke(job);
                Send(robot, now);
                goto case TaskState.Picking;
            case TaskState.Picking:
                if (now >= _pickEnds[robot]) EndPick(job, now);
                break;
            default:
                if (HasDone(robot, MotionKind.Drop, now)) Drop(job, now);
                break;
        }
    }

    /// <summary>Begins and ends a robot's charging, and sends it to charge if it is low.</summary>
    public void TendBattery(int robot)
    {
        if (rota is null || desk.Is(robot, Absence.Down) || IsActing(robot)) return;
        if (rota.HasArrived(robot) && !planner.IsCommitted(robot))
        {
            rota.BeginCharging(robot);
            Drives?.Send(robot, new(MotionKind.Charge, desk.RobotCells[robot], 0));
            tally.CountCharge();
            Report(new() { Kind = FleetEventKind.Charge, Robot = robot });
        }
        if (rota.Errands[robot] == Errand.Charging
            && (desk.Batteries!.StepsToFill(robot) == 0 || Drives?.IsCharging(robot) == false))
            rota.Dismiss(robot);
        if (rota.Errands[robot] == Errand.Driving && !rota.CanStillArrive(robot)) rota.Enqueue(robot);
        bool isFetching = desk.Jobs[robot] is { State: TaskState.Fetching };
        bool cannotLift = isFetching && desk.RobotCells[robot] == desk.Jobs[robot]!.Shelf && !desk.Batteries!.MayLift(robot);
        if ((rota.MustGo(robot) || cannotLift) && (!isFetching || TryUnassign(desk.Jobs[robot]!))) rota.Enqueue(robot);
    }

    /// <summary>Cancels a job that is neither done nor cancelled.</summary>
    public void Cancel(Job job, int now)
    {
        var state = job.State;
        if (state == TaskState.Waiting) desk.SetBlockage(job, null);
        job.State = TaskState.Cancelled;
        tally.CountCancelled();
        if (job.IsReleased && state != TaskState.Returning) Record(FleetEventKind.Cancel, job, robot: null);
        else JobChanged?.Invoke(job);
        if (state is not (TaskState.Waiting or TaskState.Returning)) desk.NoteStationDone(job);
        if (state is TaskState.Waiting or TaskState.Fetching) desk.Close(job);
        if (state != TaskState.Waiting) Send(job.Robot, now);
    }

    /// <summary>Puts a job whose shelf has not been lifted back in the queue, unless a real robot may be lifting it.</summary>
    public bool TryUnassign(Job job)
    {
        int robot = job.Robot;
        if (IsActing(robot)) return false;
        desk.Unassign(job);
        Record(FleetEventKind.Unassign, job, robot);
        return true;
    }

    public void SetDown(int robot, bool isDown, int now)
    {
        desk.SetAbsence(robot, Absence.Down, isDown);
        desk.HasNews = true;
        rota?.Dismiss(robot);
        if (isDown && desk.Jobs[robot] is { State: TaskState.Fetching } job) TryUnassign(job);
        Send(robot, now);
        // A pick may have ended meanwhile, and the robot would drive off before that was noted.
        Settle(robot, now);
    }

    /// <summary>Says what is in a job's way, or with null that nothing is. Returns whether it has stopped or been freed.</summary>
    public bool SetBlockage(Job job, string? blockage)
    {
        if (job.Blockage == blockage) return false;
        bool wasBlocked = job.Blockage is not null;
        desk.SetBlockage(job, blockage);
        Record(blockage is null ? FleetEventKind.Unblock : FleetEventKind.Block, job, robot: null);
        return wasBlocked != blockage is not null;
    }

    /// <summary>Tells the planner what a robot is to do now.</summary>
    public void Send(int robot, int now)
    {
        var (job, errand) = (desk.Jobs[robot], rota?.Errands[robot] ?? Errand.None);
        int home = job?.Shelf ?? -1, hold = job?.State == TaskState.Picking ? Math.Max(0, _pickEnds[robot] - now) : 0;
        int stepsToFill = Math.Min(desk.Batteries?.StepsToFill(robot) ?? 0, LongestHold);
        if (desk.Is(robot, Absence.Down)) planner.SetLegs(robot, [], home, LongestHold);
        else if (errand == Errand.Driving) planner.SetLegs(
            robot, [new(rota!.ChargerOf(robot), desk.IsLoaded(robot), stepsToFill)], home, 0);
        else if (errand == Errand.Charging) planner.SetLegs(robot, [], home, stepsToFill);
        else if (job is not { Blockage: null } || errand == Errand.Queueing) planner.SetLegs(robot, [], home, hold);
        else SendOn(job, hold);
    }

    private bool IsActing(int robot) => Drives?.IsActing(robot) ?? ExpectsDrives;

    private bool HasDone(int robot, MotionKind kind, int now)
    {
        if (Drives?.Confirm(robot, new(kind, desk.RobotCells[robot], now)) != false) return true;
        WaitFor(robot, now);
        return false;
    }

    private void SendOn(Job job, int hold)
    {
        ReadOnlySpan<Leg> legs =
            [new(job.Shelf, Loaded: false), new(job.Station, Loaded: true, desk.PickTimeOf(job)), new(job.Shelf, Loaded: true)];
        int legsDone = job.State switch { TaskState.Fetching => 0, TaskState.Delivering => 1, _ => 2 };
        planner.SetLegs(job.Robot, legs[legsDone..], job.Shelf, hold);
    }

    private void NoteLifted(Job job)
    {
        roads.ShelfStands[job.Shelf] = false;
        desk.NoteLifted(job);
    }

    private void EndPick(Job job, int now)
    {
        (job.State, LastAdvance) = (TaskState.Returning, now);
        desk.NoteStationDone(job);
        tally.CountPick(job.Station);
        if (reslotter?.SlotFor(job) is { } slot && slot != job.Shelf)
        {
            desk.Reslot(job.Queue, slot);
            tally.CountReslot();
            Send(job.Robot, now);
        }
        Record(FleetEventKind.Pick, job, job.Robot);
    }

    private void Drop(Job job, int now)
    {
        if (job.State == TaskState.Returning)
        {
            job.State = TaskState.Done;
            tally.CountDone(job, now);
        }
        (roads.ShelfStands[job.Shelf], LastAdvance) = (true, now);
        planner.NoteShelfPlaced(job.Shelf);
        desk.Close(job);
        Record(FleetEventKind.Drop, job, job.Robot);
    }

    private void Record(FleetEventKind kind, Job job, int? robot, int pickTime = 0)
    {
        JobChanged?.Invoke(job);
        Report(new()
        {
            Kind = kind,
            TaskId = job.Id,
            Robot = robot,
            Cell = roads.Grid.Locate(job.ShelfName),
            Station = job.NamesStation || job.Robot >= 0 ? roads.Grid.Locate(job.Station) : null,
            PickTime = pickTime,
            Reason = kind == FleetEventKind.Block ? job.Blockage : null,
        });
    }
}
