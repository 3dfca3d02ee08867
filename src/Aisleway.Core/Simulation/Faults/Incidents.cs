using Aisleway.Model;
using Aisleway.Simulation.Setup;
using Aisleway.Simulation.State;
using Aisleway.Simulation.Trips;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Faults;

/// <summary>
/// The part of the engine for what goes wrong: robots that stop, places that are closed, and the work that this blocks.
/// </summary>
internal sealed class Incidents
{
    /// <summary>The last argument tells whoever else plans by what is shut that it has changed.</summary>
    public Incidents(
        FloorSetup setup, FloorState state, Dispatching dispatching, TripWork work, ITrafficPlanner planner, Action onChange)
    {
        Obstructions = new(setup, state.Events, planner);
        Breakdowns = new(new(setup, state.Clock, state.LastStep), state, dispatching.Errands, work, Obstructions, planner);
        Blockages = new(Obstructions, setup.Occupancy, state, dispatching.Book, work, onChange);
    }

    public Obstructions Obstructions { get; }

    public Breakdowns Breakdowns { get; }

    public BlockageReview Blockages { get; }

    /// <summary>Opens places, breaks and repairs robots, and blocks or frees the demands that this affects.</summary>
    public void Follow(Tick now)
    {
        Obstructions.ReopenDue();
        Breakdowns.Update(now);
        Blockages.Review(now);
    }
}
