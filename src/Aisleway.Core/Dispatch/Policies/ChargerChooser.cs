using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>A charger for a robot.</summary>
/// <param name="IsUseless">Whether a full battery from there would still not do for the load that the robot was refused.</param>
/// <param name="Cost">In steps: the wait and the drive.</param>
/// <param name="Charger">Its vertex.</param>
/// <param name="IsFree">Whether the robot may set off now.</param>
internal readonly record struct ChargerOption(bool IsUseless, int Cost, int Charger, bool IsFree)
{
    public bool Beats(ChargerOption other) =>
        (IsUseless, Cost, Charger).CompareTo((other.IsUseless, other.Cost, other.Charger)) < 0;
}

/// <summary>Picks the charger at which a robot can start soonest, and says whether it should set off now.</summary>
internal sealed class ChargerChooser(RobotStates robots, Batteries batteries, ChargingErrands errands, FleetWays ways)
{
    // Robots that may be at or on the way to one charger, and the slack that a robot needs to share one.
    private const int MostClaims = 2, SlackToShare = 12;

    // A robot that is low lets a full one leave first, unless that takes so long that it must itself be in the way.
    private const int PatienceWithLeavers = 30, StepsInTheWay = 3;

    // The margin on the drive to any charger but the nearest.
    private const float FarChargerStretch = 1.5f;

    /// <summary>The best charger for a robot that has queued for some steps; null if it can reach none.</summary>
    public ChargerOption? Choose(int robot, int stepsQueued, bool isToppingUp)
    {
        ChargerOption? best = null;
        foreach (int charger in NeedsOf(robot).Chargers)
            if (Rate(robot, charger, stepsQueued, isToppingUp) is { } option && (best is null || option.Beats(best.Value)))
                best = option;
        return best;
    }

    /// <summary>Whether a robot could not get out of the way: it is low, or has been pushed onto a charger.</summary>
    public bool GoesFirst(int robot) =>
        batteries.IsLow(robot) || (NeedsOf(robot).MayPushLeavers && batteries.StepsToCharger(robot) == 0);

    /// <summary>Whether a robot may take a charger from another that has claimed it.</summary>
    public bool Displaces(int robot, int other, int charger) => errands.IsToppingUp(other)
        || (GoesFirst(robot) && errands.StageOf(other) == ChargingStage.Driving
            && DriveTo(robot, charger) < (DriveTo(other, charger) ?? int.MaxValue));

    /// <summary>Whether a robot's charger is still within its reach, after the traffic and obstacles that it has met.</summary>
    public bool CanStillArrive(int robot) =>
        ways.Of(robot).Reachability.Leads(robots.Positions[robot], errands.ChargerOf(robot), robots.IsLoaded(robot))
        && (!batteries.IsLow(robot) || DriveTo(robot, errands.ChargerOf(robot)) is not null);

    /// <summary>Whether charging would help a robot. A full one may still gain by starting nearer the shelf.</summary>
    public bool WouldGain(int robot) => batteries.StepsToCharger(robot) >= 0
        && (batteries.StepsToFill(robot) > 0
            || NeedsOf(robot).Chargers.Any(charger => IsUseful(robot, charger) && DriveTo(robot, charger) is not null));

    private ChargerOption? Rate(int robot, int charger, int stepsQueued, bool isToppingUp)
    {
        int claims = MustWaitForLeaver(robot, charger, stepsQueued) ? 1 : 0, busyFor = 0;
        foreach (int other in errands.ClaimsOn(charger))
        {
            if (!isToppingUp && Displaces(robot, other, charger)) continue;
            claims++;
            busyFor = Math.Max(busyFor, batteries.UnloadedDrive(other, robots.Positions[other], charger))
                + batteries.StepsToFill(other);
        }
        if ((isToppingUp && claims > 0) || DriveTo(robot, charger) is not { } drive) return null;

        bool mayFollow = claims < MostClaims && NeedsOf(robot).MayQueueAtCharger && busyFor <= drive
            && batteries.StepsLeft(robot) - drive >= SlackToShare + NeedsOf(robot).KeptSlack;
        bool isFree = claims == 0 || mayFollow;
        return new(!IsUseful(robot, charger), isFree ? drive : Math.Max(drive, busyFor) + drive, charger, isFree);
    }

    private ChargeNeeds NeedsOf(int robot) => batteries.NeedsOf(robot);

    private bool IsUseful(int robot, int charger) => batteries.Refusals[robot] is not { } load
        || batteries.Suffices(robot, charger, new(load.Slot, load.LongestNextTrip, load.End), batteries.ModelOf(robot).Capacity);

    private bool MustWaitForLeaver(int robot, int charger, int stepsQueued)
    {
        bool isPatient = stepsQueued < PatienceWithLeavers;
        bool wouldWait = NeedsOf(robot).MayQueueAtCharger
            ? isPatient && batteries.IsLow(robot)
            : isPatient || DriveTo(robot, charger) > StepsInTheWay;
        return wouldWait && !NeedsOf(robot).MayPushLeavers
            && robots.Positions[robot] != charger && robots.Positions.Contains(charger);
    }

    /// <summary>The drive to a charger, if the robot can make it: to the nearest always, to another with plenty to spare.</summary>
    private int? DriveTo(int robot, int charger)
    {
        var (travel, reachability) = ways.Of(robot);
        int from = robots.Positions[robot];
        bool isLoaded = robots.IsLoaded(robot);
        if (!reachability.Leads(from, charger, isLoaded)) return null;
        int drive = isLoaded ? travel.Loaded(from, charger) : batteries.UnloadedDrive(robot, from, charger);
        bool isNearest = drive <= batteries.StepsToCharger(robot);
        return isNearest || FarChargerStretch * drive + NeedsOf(robot).LeastSlack <= batteries.StepsLeft(robot) ? drive : null;
    }
}
