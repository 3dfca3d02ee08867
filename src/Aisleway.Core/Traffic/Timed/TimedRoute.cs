using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Timed;

/// <summary>What a robot has been told to do, and how far that is planned.</summary>
internal sealed class TimedRoute
{
    /// <summary>The goals that it has yet to stop on.</summary>
    public List<Leg> Legs { get; } = [];

    /// <summary>How many of those its path takes in.</summary>
    public int LegsPlanned { get; set; }

    /// <summary>
    /// The slot of its shelf, or -1. A robot that has one but no legs waits with the shelf on board. On a site it is the charger on
    /// which the robot's path is to end.
    /// </summary>
    public int Home { get; set; } = -1;

    /// <summary>Whether it must stay where it is: it is broken down or charging.</summary>
    public bool IsHeld { get; set; }

    public bool IsLoaded => Legs.Count > 0 ? Legs[0].Loaded : Home >= 0;

    public bool LacksPath => Legs.Count > 0 && LegsPlanned == 0;

    /// <summary>When it is next worth looking for a path, or a better one.</summary>
    public double NextTry { get; set; }

    /// <summary>The tries that have failed in a row.</summary>
    public int Failures { get; set; }

    /// <summary>
    /// With a battery: how far each pose is from a charger, the moves that it has left, and those kept for escorts.
    /// </summary>
    public (int[] StepsToCharger, int Steps, int Kept)? Range { get; set; }
}
