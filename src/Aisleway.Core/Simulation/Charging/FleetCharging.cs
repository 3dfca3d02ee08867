using Aisleway.Dispatch;
using Aisleway.Dispatch.Policies;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Charging;

/// <summary>The part of the engine that only a fleet with batteries has.</summary>
internal sealed class FleetCharging
{
    private readonly FloorState _state;

    public FleetCharging(ChargeNeeds needs, FloorState state)
    {
        _state = state;
        Batteries = new(needs, state.Robots, state.Poses.Present, state.Travel);
        Errands = new(state.Robots, Batteries, state.Backlog);
        Chooser = new(state.Robots, Batteries, Errands, state.Travel, state.Reachability);
        Range = new(Batteries, Errands, state.Robots);
        Calls = new(Batteries, Errands, Chooser, state.Robots, state.Clock);
    }

    public Batteries Batteries { get; }

    public ChargingErrands Errands { get; }

    public ChargerChooser Chooser { get; }

    public BatteryRange Range { get; }

    public CallRobotsToChargers Calls { get; }

    public void DrainAndCharge(Tick now)
    {
        var poses = _state.Poses;
        for (int robot = 0; robot < poses.Count; robot++)
        {
            if (poses.Moves[robot] != RobotPoses.Wait) Batteries.Drain(robot, poses.HasDriven(robot) ? poses.Driven[robot] : 1);
            else if (IsCharged(robot, now)) Batteries.Charge(robot);
        }
    }

    /// <summary>Takes over the levels that real robots report, less the moves that they have yet to make.</summary>
    public void ReadCharges(IDrives? drives)
    {
        var model = Batteries.Model;
        for (int robot = 0; drives is not null && robot < _state.Robots.Count; robot++)
        {
            var (share, movesAhead) = drives.ChargeOf(robot);
            int reported = share >= IDrives.FullShare ? model.Capacity : (int)(share * model.Capacity);
            Batteries.Charges[robot] = Math.Max(0, reported - movesAhead * model.LoadedMove);
        }
    }

    // In real time a robot may be rolling over the charger, and a charge comes once in each of the user's steps.
    private bool IsCharged(int robot, Tick now) => _state.Clock.IsRealTime
        ? _state.Robots.IsPluggedIn[robot] && _state.Clock.EndsStep(now)
        : Range.IsCharger(_state.Poses.Vertices[robot]);
}
