using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.Deadlocks;

/// <summary>Detects blocked robots: it knows the closest each has been to its goal, and how long it has not beaten that.</summary>
internal sealed class ProgressWatch(ReservationTable reservations, Route[] routes, int cellCount)
{
    // The pace is of about the last hundred steps. Each robot is granted one move, so that it falls to 0 when nobody drives:
    // a slow pace that kept robots from starting would otherwise never be corrected.
    private const float PaceKept = 0.99f;

    private readonly int[] _lastGain = new int[routes.Length];
    private readonly int[] _goalsLastServed = new int[cellCount];
    private int _lastProgress;
    private double _stepsDriven, _costGained;

    public int[] LegStarts { get; } = new int[routes.Length];

    public int[] Closest { get; } = new int[routes.Length];

    public int StepsWithoutProgress => reservations.Now - _lastProgress;

    /// <summary>The steps that robots have lately taken to come one plain move closer to their goals.</summary>
    public float Pace => (float)(_stepsDriven / (_costGained / Route.StepCost + routes.Length));

    public void StartLeg(int robot)
    {
        LegStarts[robot] = reservations.Now;
        _lastGain[robot] = reservations.Now;
        Closest[robot] = int.MaxValue;
    }

    /// <summary>Counts this step as progress, for a robot on a set way that need not be the shortest.</summary>
    public void NoteGain(int robot)
    {
        _lastGain[robot] = reservations.Now;
        _lastProgress = reservations.Now;
    }

    public int StepsStalled(int robot) => reservations.Now - _lastGain[robot];

    /// <summary>The same, but not counting time in a queue that moves: one whose goal other robots keep reaching.</summary>
    public int StepsBlocked(int robot) =>
        Math.Min(StepsStalled(robot), reservations.Now - _goalsLastServed[routes[robot].GoalOf(0)]);

    public void Observe()
    {
        bool anyDriving = false;
        _stepsDriven *= PaceKept;
        _costGained *= PaceKept;
        for (int robot = 0; robot < routes.Length; robot++)
        {
            var stop = reservations.StopOf(robot, reservations.Now);
            if (routes[robot].IsIdle) continue;
            anyDriving = true;
            int remaining = routes[robot].RemainingFrom(stop.Cell, stop.Leg);
            if (stop.Hold > 0 || LegStarts[robot] == reservations.Now) _goalsLastServed[stop.Cell] = reservations.Now;
            if (Closest[robot] < Graph.Unreachable)
            {
                _stepsDriven++;
                _costGained += Math.Max(0, Closest[robot] - remaining);
            }
            if (remaining >= Closest[robot] && stop.Hold == 0 && !reservations.IsScripted[robot]) continue;
            Closest[robot] = Math.Min(Closest[robot], remaining);
            NoteGain(robot);
        }
        if (!anyDriving) _lastProgress = reservations.Now;
    }
}
