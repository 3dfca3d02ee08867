namespace Aisleway.Traffic.Timed;

/// <summary>What a robot wants a path for.</summary>
/// <param name="Robot">The robot. Its path must have been cut, and the new one goes on from there.</param>
/// <param name="Start">When it can first turn or drive there.</param>
/// <param name="Heading">Where it then faces.</param>
/// <param name="Goals">The vertices to stop on, in order. It stays on the last, unless it is to park.</param>
internal sealed record PathRequest(int Robot, double Start, double Heading, PathGoal[] Goals)
{

    /// <summary>The slot that it may enter while loaded.</summary>
    public int Home { get; init; } = -1;

    /// <summary>Whether it may stay on a vertex, if it is to park after its goals.</summary>
    public Func<int, bool>? MayPark { get; init; }

    /// <summary>The leg with which the path ends. Parking is a leg without a goal.</summary>
    public int LastLeg => MayPark is null ? Goals.Length - 1 : Goals.Length;

    public bool IsLoadedOn(int leg) => leg < Goals.Length && Goals[leg].Loaded;
}

/// <summary>A vertex to stop on, for how many seconds, and whether the robot comes with a load.</summary>
internal readonly record struct PathGoal(int Vertex, double Dwell, bool Loaded);
