using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>An idle robot and a waiting transport. The cost is the drive to the load, and more for busy places.</summary>
internal sealed record TransportPair(int Robot, Demand Transport, float Cost);

/// <summary>
/// Sends out only as many robots as help. Of the nearest pairs it takes the one whose path loses the least time in the traffic.
/// While that is dense, a robot that would be held up for long, or would need an escort, stays where it is.
/// </summary>
internal sealed class TransportAdmission(DispatchView view, ITrialPaths trials)
{
    public const int MostTrials = 8;

    // Traffic is dense once more robots than this wait for each that moves. A delay is then borne up to a share of the drives.
    private const double DenseTraffic = 0.25, BearableDelay = 0.6;

    // A short lull sends out nobody, as a robot that is out tends to stay out. So many decisions are remembered.
    private const double Memory = 30;

    private double _usualExcess;
    private bool _hasSentWithoutPath;

    public void Begin() => _hasSentWithoutPath = false;

    /// <summary>The pair to start, of some that are listed nearest first; null if all had better wait.</summary>
    public TransportPair? Choose(List<TransportPair> pairs)
    {
        var nearest = pairs[0];
        if (!trials.CanTry(nearest.Robot)) return nearest;
        // It is no help to hold back a robot that stands in the road.
        bool hasRoom = HasRoom() || trials.BlocksARoad(nearest.Robot);
        // A robot that stands on its next load is out already, and saves an empty drive.
        bool isOnLoad = IsOnLoad(nearest);
        if (Quickest(pairs.Where(pair => !isOnLoad || IsOnLoad(pair)), hasRoom) is { } best) return best;
        if (!hasRoom && !isOnLoad) return null;
        _hasSentWithoutPath = true;
        return nearest;
    }

    private bool HasRoom()
    {
        var (waiting, moving) = trials.Traffic();
        double excess = waiting - DenseTraffic * moving;
        _usualExcess += (excess - _usualExcess) / Memory;
        // With nobody moving, to wait would gain nothing.
        return Math.Max(excess, _usualExcess) <= 0 || (moving == 0 && !_hasSentWithoutPath);
    }

    private bool IsOnLoad(TransportPair pair) => view.PositionOf(pair.Robot) == pair.Transport.Load.Slot;

    private TransportPair? Quickest(IEnumerable<TransportPair> pairs, bool hasRoom)
    {
        TransportPair? best = null;
        double leastLoss = double.PositiveInfinity;
        foreach (var pair in pairs.Where(pair => trials.CanTry(pair.Robot)))
        {
            var (robot, from, to) = (pair.Robot, pair.Transport.Load.Slot, pair.Transport.Station);
            var durations = view.DurationsByRobot[robot];
            float fetch = durations.Drive(view.PositionOf(robot), from, view.Travel.Manhattan(view.PositionOf(robot), from));
            float carry = durations.Drive(from, to, view.Travel.Manhattan(from, to), isLoaded: true);
            if (fetch >= leastLoss || trials.StepsFor(robot, from, to) is not { } steps) continue;
            bool isBearable = hasRoom || steps <= (1 + BearableDelay) * (fetch + carry) || trials.BlocksARoad(robot);
            if (isBearable && steps - carry < leastLoss) (best, leastLoss) = (pair, steps - carry);
        }
        return best;
    }
}
