namespace Aisleway.Execution;

/// <summary>Lets a dispatcher ask the planner what a transport would come to among the paths that are booked.</summary>
internal interface ITrialPaths
{
    /// <summary>The robots on transports, each split by the shares of its way for which it is to stand and to move.</summary>
    (double Waiting, double Moving) Traffic();

    /// <summary>Says where the next loads wait, so that a robot which drops one there is left the time to lift another.</summary>
    void ExpectLiftsAt(IEnumerable<int> vertices);

    /// <summary>Whether a robot has nothing else to do, as far as the planner knows.</summary>
    bool CanTry(int robot);

    /// <summary>Whether a robot's path ends on a through road, for want of a parking place.</summary>
    bool BlocksARoad(int robot);

    /// <summary>The steps until a robot would drop, and more if others must make way; null if it needs an escort.</summary>
    double? StepsFor(int robot, int from, int to);

    /// <summary>Books that path, if there is one, so that later trials go round it.</summary>
    void Book(int robot, int from, int to);
}
