using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>Each robot's charge, and how far that will take it.</summary>
internal sealed class Batteries(ChargeNeeds needs, RobotStates robots, int[] poses, TravelDistances travel)
{
    // A queue at a station can cost more than a short trip, and a robot that runs low under a shelf blocks its aisle until a
    // charger is free. So one that is part empty keeps a further share of its capacity in hand.
    private const double CushionBelow = 0.7, Cushion = 0.15;

    private const int MostDrivesKept = 100_000;

    private readonly Dictionary<(int From, int To), int> _drives = [];

    public ChargeNeeds Needs => needs;

    public Battery Model => needs.Model;

    public double[] Charges { get; } = Array.ConvertAll(poses, _ => (double)needs.Model.Capacity);

    /// <summary>For each robot, a load that it has been refused for want of charge, until that is acted on.</summary>
    public Load?[] Refusals { get; } = new Load?[poses.Length];

    /// <summary>The steps from a robot to the nearest charger; negative if there is no way.</summary>
    public int StepsToCharger(int robot) => needs.StepsToCharger(poses[robot], robots.IsLoaded(robot));

    /// <summary>The moves and turns that a robot could make under its present load.</summary>
    public int StepsLeft(int robot) => (int)(Charges[robot] / CostOfStep(robot));

    public int Slack(int robot) => StepsLeft(robot) - Math.Max(0, StepsToCharger(robot));

    public bool IsLow(int robot) => Slack(robot) <= needs.LeastSlack;

    /// <summary>Whether a robot that stands under a load could still reach a charger with it.</summary>
    public bool MayLift(int robot) =>
        Charges[robot] / Model.LoadedMove >= needs.StepsToCharger(poses[robot], loaded: true) + needs.LeastSlack;

    public int StepsToFill(int robot) => (int)Math.Ceiling((Model.Capacity - Charges[robot]) / Model.Charge);

    public void Drain(int robot, double moves) => Charges[robot] -= moves * CostOfStep(robot);

    public void Charge(int robot) => Charges[robot] = Math.Min(Model.Capacity, Charges[robot] + Model.Charge);

    /// <summary>Whether a robot could serve the next of a load's demands, and then still reach a charger.</summary>
    public bool Afford(int robot, Load load)
    {
        if (Suffices(Charges[robot], robots.Positions[robot], load.Slot, load.LongestNextTrip, load.End)) return true;
        Refusals[robot] ??= load;
        return false;
    }

    /// <summary>For a drive to a slot and some loaded moves, which end in that slot or elsewhere.</summary>
    public bool Suffices(double charge, int from, int slot, int loadedMoves, int? end = null)
    {
        double usable = charge < CushionBelow * Model.Capacity ? charge - Cushion * Model.Capacity : charge;
        return needs.ForTrip(travel.Manhattan(from, slot), end ?? slot, loadedMoves) <= usable
            && needs.ForTrip(UnloadedDrive(from, slot), end ?? slot, loadedMoves) <= usable;
    }

    public int UnloadedDrive(int from, int to)
    {
        if (_drives.TryGetValue((from, to), out int steps)) return steps;
        if (_drives.Count == MostDrivesKept) _drives.Clear();
        steps = travel.Unloaded(from, to);
        _drives[(from, to)] = steps;
        return steps;
    }

    private int CostOfStep(int robot) => robots.IsLoaded(robot) ? Model.LoadedMove : Model.Move;
}
