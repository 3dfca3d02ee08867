using Aisleway.Dispatch;
using Aisleway.Dispatch.Policies;
using Aisleway.Dispatch.Policies.Orders;
using Aisleway.Simulation.Orders;
using Aisleway.Simulation.Phases;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation;

/// <summary>What happens in a step of a warehouse, in order.</summary>
internal static class WarehouseLoop
{
    public static IPhase?[] Phases(Warehouse parts)
    {
        var (robots, poses) = (parts.Robots, parts.Poses);
        IPhase? IfBatteries(Func<Charging, IPhase> phase) => parts.Charging is { } charging ? phase(charging) : null;
        IPhase? IfOrders(Func<Fulfilment, IPhase> phase) => parts.Fulfilment is { } orders ? phase(orders) : null;
        return
        [
            new StartStopwatch(parts.Stopwatch),
            new FromStepOne(
                new WaitForRealRobots(parts.Real, robots, parts.Planner),
                IfBatteries(with => new KeepWithinBatteryRange(with.Batteries, with.Errands, robots, parts.Planner)),
                new PlanMoves(parts.Planner, poses),
                new MoveRobots(poses, parts.Layout.Roadmap),
                IfBatteries(with => new DrainAndChargeBatteries(with.Batteries, poses, robots, parts.Clock)),
                new CountFigures(parts.Figures),
                new SendMovesToRealRobots(parts.Real, poses),
                new LiftPickAndDrop(parts.Progress)),
            new FollowIncidents(parts.Obstructions, parts.Breakdowns, parts.Blockages),
            new ReleaseTasks(parts.Tasks, parts.Backlog, parts.Blockages, parts.Events),
            IfOrders(with => new ReleaseOrders(with.Register, with.Progress, parts.Backlog, parts.Events)),
            IfBatteries(with => new StartAndEndCharging(
                with.Batteries, with.Errands, with.Chooser, robots, parts.Progress, parts.Real, parts.Planner, parts.Events)),
            IfOrders(with => ShelfCalls(parts, with)),
            // Dispatch comes late, so that a robot which drops a shelf has its next trip in the same line of the trace.
            new DispatchTrips(parts.Dispatcher, parts.Trips, parts.Backlog, robots, parts.Forecast, parts.Errands),
            parts.Stops is { } stops ? new ShareTrips(robots, stops) : null,
            IfBatteries(
                with => new CallRobotsToChargers(with.Batteries, with.Errands, with.Chooser, robots, parts.Backlog, parts.Clock)),
            new GiveGoalsToPlanner(robots, parts.Forecast, parts.Errands, parts.Planner, parts.Goals, parts.Progress, parts.Events),
            // In real time the planner itself keeps robots waiting in their slots.
            parts.Floor.Capacity is { } capacity && !parts.Clock.IsRealTime ? Queueing(parts, capacity) : null,
            new StopStopwatch(parts.Stopwatch),
        ];
    }

    private static CallShelves ShelfCalls(Warehouse parts, Fulfilment orders) => new(
        orders.Visits, orders.Window, orders.Weights, parts.Backlog, parts.Progress, parts.View.Rules, parts.Robots,
        orders.OutOfReach)
    {
        HasSpareRobot = () => orders.View.HasSpareRobot,
        Policy = orders.Policy,
        Fallback = new FirstComeOrders(orders.View),
        Stows = new RoomiestShelfStows(orders.View),
    };

    private static SendRobotsToWait Queueing(Warehouse parts, FloorCapacity capacity) => new(
        parts.Robots,
        parts.Waiting,
        parts.Goals,
        new ParkSpareRobots(parts.Robots, parts.Shelves, parts.View.Travel, parts.Charging, parts.Obstructions.Shut, parts.Waiting),
        parts.Dispatcher is AutoDispatcher
            ? new SwitchToShorterQueues(parts.Robots, parts.Waiting, parts.View, capacity, parts.Trips)
            : null,
        new QueueAtDeadEnds(parts.Robots, capacity, parts.View.Travel, parts.Floor.IsSlot, parts.Waiting)
        {
            PickTimes = parts.Floor.PickTimes,
            Charging = parts.Charging,
            Shut = parts.Obstructions.Shut,
        });
}
