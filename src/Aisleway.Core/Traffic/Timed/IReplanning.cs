namespace Aisleway.Traffic.Timed;

/// <summary>What <see cref="GroupReplanner"/> needs of whoever finds paths for one kind of work.</summary>
internal interface IReplanning
{
    /// <inheritdoc cref="RunSearch.Work"/>
    long Work { get; }

    /// <summary>Books a new end for a path that has been cut, if a short search finds one.</summary>
    bool TryReplan(int robot, TimedRoute route);

    /// <summary>How many of a route's legs such a path takes in.</summary>
    int LegsPlannedFor(TimedRoute route);

    /// <summary>In seconds; less is better.</summary>
    double CostOf(int robot);
}
