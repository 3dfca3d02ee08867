using Aisleway.Dispatch.Sites;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>Keeps count of the charges, and sends free robots that need it to the nearest free charger, the lowest first.</summary>
internal sealed class ChargeSiteRobots(
    RobotWork[] robots, SiteBatteries batteries, TransportDispatcher dispatcher, SiteMap map, SitePlanner planner,
    RealSiteRobots real, SiteEventLog events, RunClock clock) : IPhase
{
    private const int FailuresBeforeAnotherCharger = 4;

    private readonly double[] _metresCounted = new double[robots.Length];
    private readonly bool[] _wasLoaded = new bool[robots.Length];

    public void Run(int now)
    {
        foreach (var (robot, work) in robots.Index())
        {
            CountCharge(robot, work);
            if (work.Charger is null) continue;
            if (work.IsPluggedIn ? IsFull(robot) : MustGiveUp(robot, work)) Dismiss(robot, work);
            else if (!work.IsPluggedIn && !work.IsStopped && planner.IsAtGoal(robot) && work.Ending is null) PlugIn(robot, work);
        }
        var wanting = Enumerable.Range(0, robots.Length).Where(WantsCharger);
        foreach (int robot in wanting.OrderBy(robot => (!IsStillCharging(robot), batteries.Shares[robot]))) SendToCharger(robot);
    }

    private void CountCharge(int robot, RobotWork work)
    {
        if (real.Drives is { } drives) batteries.Shares[robot] = drives.ChargeOf(robot).Share;
        if (real.AreExpected || batteries.Model is not { } model) return;
        double metres = planner.Drives.MetresOf(robot) - _metresCounted[robot];
        double used = metres * (_wasLoaded[robot] ? model.LoadedMove : model.Move);
        double gained = work is { IsPluggedIn: true, IsStopped: false } ? (double)model.Charge / clock.TicksPerStep : 0;
        batteries.Shares[robot] = Math.Min(1, batteries.Shares[robot] + (gained - used) / model.Capacity);
        _metresCounted[robot] += metres;
        _wasLoaded[robot] = work.IsLoaded;
    }

    private bool IsFull(int robot) => real.Drives is { } drives
        ? batteries.Shares[robot] >= IDrives.FullShare || !drives.IsCharging(robot)
        : batteries.Shares[robot] >= 1;

    private bool MustGiveUp(int robot, RobotWork work) =>
        work.IsObstacle || planner.FailuresOf(robot) >= FailuresBeforeAnotherCharger;

    // A real robot goes on charging when its fleet is made anew.
    private bool IsStillCharging(int robot) =>
        real.Drives is not null && !IsFull(robot) && batteries.Chargers.Contains(planner.NextVertexOf(robot));

    private bool WantsCharger(int robot) => robots[robot].IsFree
        && (batteries.IsLow(robot) || IsStillCharging(robot) || (dispatcher.Waiting == 0 && batteries.CouldTopUp(robot)));

    private void SendToCharger(int robot)
    {
        float SecondsTo(int charger) => map.Routes.SecondsTo(charger, loaded: false)[planner.NextVertexOf(robot)];
        var taken = robots.Select(other => other.Charger).OfType<int>().SelectMany(map.Zones.Around);
        var free = batteries.Chargers.Except(taken).Where(charger => float.IsFinite(SecondsTo(charger))).ToList();
        if (free.Count == 0) return;
        int nearest = free.MinBy(SecondsTo);
        robots[robot].Charger = nearest;
        planner.SetLegs(robot, [new(nearest, Loaded: false)], home: nearest, hold: 0);
    }

    private void PlugIn(int robot, RobotWork work)
    {
        planner.BeginWork(robot, 0);
        work.IsPluggedIn = true;
        if (real.Drives?.IsCharging(robot) == false) real.Drives.Send(robot, new(MotionKind.Charge, work.Charger!.Value, Step: 0));
        events.Report(FleetEventKind.Charge, transport: null, robot);
    }

    private void Dismiss(int robot, RobotWork work)
    {
        work.Charger = null;
        work.IsPluggedIn = false;
        planner.SetLegs(robot, [], home: -1, hold: 0);
    }
}
