namespace Aisleway.Traffic.Timed;

/// <summary>How many of the ever greedier searches are tried before a robot is left without a path.</summary>
internal enum SearchEffort
{
    /// <summary>The first only: the robot has a path already.</summary>
    Glance,

    /// <summary>All but the last: the robot can wait where it is.</summary>
    Usual,

    Full,
}

/// <summary>The limits of one search.</summary>
/// <param name="Greed">The further weight on the time still to drive, which trades a little of that for a quick search.</param>
/// <param name="MostStates">The states that it may expand.</param>
internal readonly record struct SearchLimits(double Greed, int MostStates);
