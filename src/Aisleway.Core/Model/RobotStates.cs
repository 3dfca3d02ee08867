using Aisleway.Common;

namespace Aisleway.Model;

/// <summary>Why a robot cannot be given a trip. One that is dead is also down.</summary>
[Flags]
internal enum Absence : byte { None = 0, Down = 1, Dead = 2, Charging = 4 }

/// <summary>What each robot is doing: on a trip, absent or idle.</summary>
internal sealed class RobotStates(int[] positions)
{
    private readonly Absence[] _absences = new Absence[positions.Length];

    public int Count => Positions.Length;

    /// <summary>Those that stand at a station whose picker fails to answer.</summary>
    public HashSet<int> Kept { get; } = [];

    /// <summary>Each robot's vertex.</summary>
    public int[] Positions { get; } = positions;

    public Trip?[] Trips { get; } = new Trip?[positions.Length];

    /// <summary>Whether each robot stands on a charger to be charged.</summary>
    public bool[] IsPluggedIn { get; } = new bool[positions.Length];

    /// <summary>Robots with a trip.</summary>
    public int BusyCount { get; private set; }

    public IndexSet Idle { get; } = AllOf(positions.Length);

    /// <summary>All the others. What is done in every step is done for these alone.</summary>
    public BitSet Engaged { get; } = new(positions.Length);

    public IndexSet Fetching { get; } = new(positions.Length);

    /// <summary>Robots that have been given a trip, or relieved of one, and whose planner has yet to be told.</summary>
    public IndexSet Reassigned { get; } = new(positions.Length);

    /// <summary>The same for errands.</summary>
    public IndexSet Diverted { get; } = new(positions.Length);

    public bool IsLoaded(int robot) => Trips[robot] is { IsLoaded: true };

    public bool Is(int robot, Absence anyOf) => (_absences[robot] & anyOf) != 0;

    public void SetAbsence(int robot, Absence absence, bool holds)
    {
        _absences[robot] = holds ? _absences[robot] | absence : _absences[robot] & ~absence;
        Classify(robot);
    }

    public void Give(int robot, Trip trip)
    {
        Trips[robot] = trip;
        BusyCount++;
        Classify(robot);
        Fetching.Add(robot);
        Reassigned.Add(robot);
    }

    public void Relieve(int robot)
    {
        Trips[robot] = null;
        BusyCount--;
        Classify(robot);
        Fetching.Remove(robot);
        Reassigned.Add(robot);
    }

    private void Classify(int robot)
    {
        if (_absences[robot] == Absence.None && Trips[robot] is null)
        {
            Idle.Add(robot);
            Engaged.Remove(robot);
        }
        else
        {
            Idle.Remove(robot);
            Engaged.Add(robot);
        }
    }

    private static IndexSet AllOf(int robots)
    {
        var all = new IndexSet(robots);
        for (int robot = 0; robot < robots; robot++) all.Add(robot);
        return all;
    }
}
