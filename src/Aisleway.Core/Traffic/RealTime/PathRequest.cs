namespace Aisleway.Traffic.RealTime;

/// <summary>What a robot wants a path for.</summary>
/// <param name="Robot">The robot. Its path must have been cut, and the new one goes on from there.</param>
/// <param name="Start">When it can first turn or drive there.</param>
/// <param name="Heading">Where it then faces.</param>
/// <param name="Goals">The vertices to stop on, in order. It stays on the last. With none, any place to park will do.</param>
internal sealed record PathRequest(int Robot, double Start, double Heading, PathGoal[] Goals)
{
    public bool IsLoaded { get; init; }

    /// <summary>The slot that it may enter while loaded.</summary>
    public int Home { get; init; } = -1;

    /// <summary>With no goals: whether it may stay on a vertex.</summary>
    public Func<int, bool>? MayPark { get; init; }
}

/// <summary>A vertex to stop on, and for how many seconds.</summary>
internal readonly record struct PathGoal(int Vertex, double Dwell);

/// <summary>A straight run of a path, from rest to rest.</summary>
/// <param name="FirstEdge">Where it begins.</param>
/// <param name="Edges">How many it has; 0 for a stop on the spot.</param>
/// <param name="Free">When the robot can begin to turn towards it.</param>
/// <param name="Ready">When it has.</param>
/// <param name="Depart">When it sets off.</param>
/// <param name="Arrive">When it is at rest again; for a stop, when that ends.</param>
internal readonly record struct PathRun(int FirstEdge, int Edges, double Free, double Ready, double Depart, double Arrive)
{
    public bool IsStop => Edges == 0;
}
