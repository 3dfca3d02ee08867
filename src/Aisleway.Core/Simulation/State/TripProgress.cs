using Aisleway.Dispatch;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.State;

/// <summary>Takes trips through their stages as the robots arrive, and reports the events.</summary>
internal sealed class TripProgress(RobotStates robots, TripBook trips, Backlog backlog, GoalSetter goals, EventLog events)
{
    public required ITrafficPlanner Planner { private get; init; }

    /// <summary>For each vertex, whether a shelf stands on it. The planner reads this too.</summary>
    public required bool[] ShelfStands { private get; init; }

    public required ISlotPolicy Slots { private get; init; }

    public required PickTimes PickTimes { private get; init; }

    public required IInterlock[] Interlocks { private get; init; }

    public required IWorkTimer Timer { private get; init; }

    public required RunClock Clock { private get; init; }

    public required RealRobots Real { private get; init; }

    /// <summary>Null unless trips are shared.</summary>
    public required StopPlanning? Stops { private get; init; }

    /// <summary>Null unless the fleet has orders.</summary>
    public required IVisitWork? Visits { private get; init; }

    public void AdvanceAll(int now)
    {
        for (int robot = 0; robot < robots.Count; robot++) Advance(robot, now);
    }

    /// <summary>Lifts, picks or drops, if the robot is where its trip needs it.</summary>
    public void Advance(int robot, int now)
    {
        // Several picks may end in one step.
        while (robots.Trips[robot] is { } trip && robots.Positions[robot] == trip.Destination && TryAdvance(trip, now)) continue;
    }

    /// <summary>Has a stay of several picks begin again once its robot has recovered, as none can be made meanwhile.</summary>
    public void Interrupt(Trip trip)
    {
        if (trip.Stage != TripStage.Picking || Stops is null) return;
        Timer.Interrupt(trip.Robot);
        trip.InterruptStay();
    }

    /// <summary>Cancels a demand that is neither done nor cancelled. After its pick nothing changes but its state.</summary>
    public void Cancel(Demand demand, int now)
    {
        bool isReported = demand.IsReleased && demand.State != TaskState.Returning;
        trips.Cancel(demand);
        if (isReported) events.Report(FleetEventKind.Cancel, demand, robot: null);
        else events.Notify(FleetEventKind.Cancel, demand, robot: null);
        if (demand.Robot != Demand.NoRobot) goals.Update(demand.Robot, now);
    }

    /// <summary>Whether a real robot may be lifting a demand's shelf, so that it cannot be called off.</summary>
    public bool MayBeLifting(Demand demand) => demand.State == TaskState.Fetching && Real.IsActing(demand.Robot);

    /// <summary>Gives up a trip that has not lifted its shelf, unless a real robot may be lifting it.</summary>
    public bool TryAbandon(Trip trip)
    {
        if (Real.IsActing(trip.Robot)) return false;
        trips.Abandon(trip);
        foreach (var demand in trip.Stops) events.Report(FleetEventKind.Unassign, demand, trip.Robot);
        return true;
    }

    /// <summary>Brings a demand's trip back to where it was before a restart, with no events. A pick begins again.</summary>
    public void Resume(Demand demand, int robot, int station, TaskState state, int now)
    {
        if (robots.Trips[robot] is { } shared) trips.AddStop(shared, demand, station);
        else trips.StartTrip(robot, demand, demand.Station);
        trips.Redirect(demand, station);
        robots.Reassigned.Remove(robot);
        var trip = robots.Trips[robot]!;
        if (state > TaskState.Fetching && !trip.IsLoaded) TakeShelfUp(trip);
        // A real robot may have been moved by hand.
        if (state == TaskState.Picking && robots.Positions[robot] == station && Stops is null)
            trip.BeginPick(demand, new(Clock.After(now, PickTimes.Actual(demand))));
        if (state > TaskState.Picking) trips.EndStop(trip, demand, state);
        goals.Update(robot, now);
    }

    /// <summary>Returns whether a pick has ended, after which the robot may have another where it stands.</summary>
    private bool TryAdvance(Trip trip, int now)
    {
        if (robots.Is(trip.Robot, Absence.Down | Absence.Charging)) return false;
        // A robot that is held for a picker has its way out planned already.
        if (!IsVisiting(trip) && Planner.IsCommitted(trip.Robot)) return false;
        if (trip.WorkEnd is null && IsAllowed(trip, now)) BeginWork(trip, now);
        if (IsVisiting(trip) && !Visits!.Advance(trip.Current, now)) return false;
        if (trip.WorkEnd is not { } end || now < end.Step) return false;

        // Work that ended while its robot could not go on is reported only now.
        double? seconds = now == end.Step ? end.Seconds : null;
        var stage = trip.Stage;
        if (stage == TripStage.Fetching) Lift(trip, seconds, now);
        else if (stage == TripStage.Picking) EndPick(trip, seconds, now);
        else Drop(trip, seconds);
        return stage == TripStage.Picking;
    }

    private static bool IsVisiting(Trip trip) => trip is { Stage: TripStage.Picking, Current.IsVisit: true };

    private bool IsAllowed(Trip trip, int now)
    {
        var action = trip.Stage switch
        {
            TripStage.Fetching => MotionKind.Lift,
            TripStage.Delivering => MotionKind.Pick,
            _ => MotionKind.Drop,
        };
        foreach (var interlock in Interlocks)
            if (!interlock.Allows(trip.Robot, action, now)) return false;
        return true;
    }

    private void BeginWork(Trip trip, int now)
    {
        if (trip.Stage == TripStage.Delivering) BeginStay(trip, now);
        else trip.WorkEnd = Timer.Begin(trip.Robot, pickSteps: null, now).End;
    }

    private void Lift(Trip trip, double? seconds, int now)
    {
        TakeShelfUp(trip);
        foreach (var demand in trip.Stops) Tell(FleetEventKind.Lift, trip, demand, seconds);
        goals.Update(trip.Robot, now);
    }

    private void TakeShelfUp(Trip trip)
    {
        ShelfStands[trip.Shelf.Slot] = false;
        trips.Lift(trip);
    }

    private void BeginStay(Trip trip, int now)
    {
        Stops?.Share(trip);
        if (trip.Current.IsVisit) BeginVisit(trip, now);
        else BeginPicks(trip, now);
        Stops?.Extend(trip);
        if (Timer.NeedsSlotInAdvance) TryReslot(trip);
        goals.Update(trip.Robot, now);
    }

    private void BeginVisit(Trip trip, int now)
    {
        var visit = trip.Current;
        int steps = Visits!.Prepare(visit);
        var (start, end) = Timer.Begin(trip.Robot, steps, now);
        Visits.Begin(visit, start, now);
        trip.BeginPick(visit, end);
        events.Notify(FleetEventKind.Arrive, visit, trip.Robot, start, steps);
    }

    private void BeginPicks(Trip trip, int now)
    {
        int steps = 0;
        foreach (var stop in trip.NextStay) steps += stop.State == TaskState.Delivering ? PickTimes.Actual(stop) : 0;
        double? start = Timer.Begin(trip.Robot, steps, now).Start;
        steps = 0;
        foreach (var stop in trip.NextStay)
        {
            if (stop.State != TaskState.Delivering) continue;
            steps += PickTimes.Actual(stop);
            trip.BeginPick(stop, Timer.After(start, steps, now));
        }
        ReportArrival(trip, start);
    }

    private void ReportArrival(Trip trip, double? seconds)
    {
        int pickTime = PickTimes.Actual(trip.Current);
        if (pickTime > 0) events.Report(FleetEventKind.Arrive, trip.Current, trip.Robot, seconds, pickTime);
        else events.Notify(FleetEventKind.Arrive, trip.Current, trip.Robot, seconds);
    }

    private void EndPick(Trip trip, double? seconds, int now)
    {
        var demand = trip.Current;
        if (demand.IsVisit) Visits!.Finish(demand);
        trips.EndStop(trip, demand, TaskState.Returning);
        if (!Timer.NeedsSlotInAdvance && trip.Stage == TripStage.Returning && TryReslot(trip)) goals.Update(trip.Robot, now);
        events.Report(FleetEventKind.Pick, demand, trip.Robot, seconds);
        if (trip.Stage == TripStage.Picking) ReportArrival(trip, seconds);
    }

    private bool TryReslot(Trip trip)
    {
        int slot = trip.IsLastStop ? Slots.SlotFor(trip) : trip.Shelf.Slot;
        if (slot == trip.Shelf.Slot) return false;
        backlog.Reslot(trip.Shelf, slot);
        return true;
    }

    private void Drop(Trip trip, double? seconds)
    {
        ShelfStands[trip.Shelf.Slot] = true;
        Planner.NoteShelfPlaced(trip.Shelf.Slot);
        trips.Finish(trip);
        foreach (var demand in trip.Stops) Tell(FleetEventKind.Drop, trip, demand, seconds);
    }

    // A shelf goes up or down once, however many demands it serves.
    private void Tell(FleetEventKind kind, Trip trip, Demand demand, double? seconds)
    {
        if (demand == trip.Current) events.Report(kind, demand, trip.Robot, seconds);
        else events.Notify(kind, demand, trip.Robot, seconds);
    }
}
