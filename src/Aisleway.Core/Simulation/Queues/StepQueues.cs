using Aisleway.Dispatch.Policies;
using Aisleway.Model;
using Aisleway.Simulation.Charging;
using Aisleway.Simulation.Setup;
using Aisleway.Simulation.State;
using Aisleway.Simulation.Trips;

namespace Aisleway.Simulation.Queues;

/// <summary>
/// The part of the engine that has robots wait out of the way, on a tight floor in steps. In real time the planner itself keeps
/// them waiting in their slots.
/// </summary>
internal sealed class StepQueues(
    FloorSetup setup, FloorState state, Dispatching dispatching, TripWork work, FleetCharging? charging)
{
    private readonly ParkSpareRobots _parking =
        new(state.Robots, state.Shelves, state.Travel, charging, setup.Occupancy.Shut, work.Waiting);
    private readonly SwitchToShorterQueues? _switching = dispatching.Policy is AutoDispatcher
        ? new(state.Robots, work.Waiting, dispatching.View, dispatching.Book)
        : null;
    private readonly QueueAtDeadEnds _deadEnds = new(setup, state, work.Waiting, charging);

    public void Run(Tick now)
    {
        _parking.Run(now);
        _switching?.Run();
        _deadEnds.Run(now);
        work.Waiting.NoteArrivals();
        work.Goals.UpdateDiverted(now);
    }
}
