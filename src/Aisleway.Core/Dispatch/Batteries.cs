using Aisleway.Topology;

namespace Aisleway.Dispatch;

/// <summary>The robots' charges, what a task would cost one, and how far it is from a charger.</summary>
internal sealed class Batteries
{
    // The margin for traffic: a share of the driving, and some steps besides.
    private const float TrafficShare = 0.15f, TurnShare = 0.25f;
    private const int TrafficSteps = 4, MostRemembered = 100_000;

    // A queue at a station can cost more than a short trip, and a robot that runs low under a shelf blocks its aisle until a
    // charger is free. So one that is part empty keeps a further share of its capacity in hand.
    private const double CushionBelow = 0.7, Cushion = 0.15;

    private readonly Desk _desk;
    private readonly WeightedGrid _terrain;
    private readonly bool[] _shelfHomes;
    private readonly int[] _poses;
    private readonly float _stretch;
    private readonly Dictionary<(int From, int To), int> _drives = [];

    // Steps to the nearest charger, unloaded and loaded; negative where there is no way.
    private readonly int[][] _reserves = new int[2][];
    private readonly int[]?[] _unhindered = new int[2][];

    /// <summary>The terrain has the planner's moves and turns; its routes are longer than the shortest by the detour.</summary>
    public Batteries(Battery model, Desk desk, WeightedGrid terrain, bool[] shelfHomes, int[] chargers, int[] poses, float detour)
    {
        (Model, _desk, _terrain, _shelfHomes, Chargers, _poses) = (model, desk, terrain, shelfHomes, chargers, poses);
        _stretch = detour + TrafficShare + (terrain.TurnCost > 0 ? TurnShare : 0);
        Charges = [.. poses.Select(_ => model.Capacity)];
        Refusals = new int?[poses.Length];
        Survey(new bool[shelfHomes.Length]);
    }

    public Battery Model { get; }

    /// <summary>
    /// Steps that a robot keeps, beyond its way to a charger, with which to back out of another's way and return.
    /// </summary>
    /// <remarks>A large battery can afford to keep more, which covers a long blind aisle.</remarks>
    public int KeptSlack => Math.Max(_terrain.TurnCost > 0 ? 12 : 6, Model.Capacity / Model.LoadedMove / 7);

    /// <summary>A robot with no more steps to spare than this drops everything and goes to charge.</summary>
    public int LeastSlack => KeptSlack + TrafficSteps;

    /// <summary>On one-way roads a robot that waits at the mouth of a niche could not back away to let another out.</summary>
    public bool MayQueueAtCharger => _terrain.Grid.IsTwoWay;

    public int[] Chargers { get; }

    public int[] Charges { get; }

    /// <summary>For each robot, a shelf that it has been refused for want of charge, until that is acted on.</summary>
    public int?[] Refusals { get; }

    /// <summary>Works out the ways to the chargers again, round cells that are shut.</summary>
    public void Survey(bool[] shut)
    {
        int[] goals = [.. Chargers.Where(cell => !shut[cell])
            .SelectMany(cell => Enumerable.Range(cell << _terrain.Shift, 1 << _terrain.Shift))];
        for (int load = 0; load < 2; load++)
        {
            int[] steps = _reserves[load] = new int[shut.Length << _terrain.Shift];
            new Dijkstra().Fill(
                _terrain with { Barriers = [.. shut.Select((isShut, cell) => isShut || (load == 1 && _shelfHomes[cell]))] }, goals,
                steps);
            // A robot that an obstacle cuts off must still have enough for when that is gone.
            int[] unhindered = _unhindered[load] ??= Array.ConvertAll(steps, count => count < Graph.Unreachable ? count : -1);
            for (int place = 0; place < steps.Length; place++)
                steps[place] = steps[place] < Graph.Unreachable ? steps[place] : unhindered[place];
        }
    }

    public int[] ReservesOf(int robot) => _reserves[_desk.IsLoaded(robot) ? 1 : 0];

    public int ReserveOf(int robot) => ReservesOf(robot)[_poses[robot] >> (2 - _terrain.Shift)];

    /// <summary>The moves and turns that a robot could make under its present load.</summary>
    public int StepsLeft(int robot) => Charges[robot] / CostOfStep(robot);

    public int Slack(int robot) => StepsLeft(robot) - Math.Max(0, ReserveOf(robot));

    /// <summary>Whether a robot that stands under a shelf could still reach a charger with it.</summary>
    public bool MayLift(int robot) =>
        Charges[robot] / Model.LoadedMove >= _reserves[1][_poses[robot] >> (2 - _terrain.Shift)] + LeastSlack;

    public int StepsToFill(int robot) => (Model.Capacity - Charges[robot] + Model.Charge - 1) / Model.Charge;

    public void Use(int robot, bool acted, bool isOnCharger) => Charges[robot] =
        acted ? Charges[robot] - CostOfStep(robot) : Math.Min(Model.Capacity, Charges[robot] + (isOnCharger ? Model.Charge : 0));

    /// <summary>Whether a robot could do the next of a shelf's tasks, and then still reach a charger.</summary>
    public bool Afford(int robot, int shelf)
    {
        if (Suffices(Charges[robot], _desk.RobotCells[robot], shelf, _desk.QueueOf(shelf).LongestNextTrip)) return true;
        Refusals[robot] ??= shelf;
        return false;
    }

    public bool Suffices(int charge, int from, int shelf, int trip)
    {
        double usable = charge < CushionBelow * Model.Capacity ? charge - Cushion * Model.Capacity : charge;
        return Need(_terrain.Grid.Manhattan(from, shelf), shelf, trip) <= usable && Need(Drive(from, shelf), shelf, trip) <= usable;
    }

    public int Drive(int from, int to)
    {
        if (_drives.TryGetValue((from, to), out int steps)) return steps;
        if (_drives.Count == MostRemembered) _drives.Clear();
        return _drives[(from, to)] = _desk.Geography.UnloadedDistance(from, to);
    }

    /// <summary>The charge for a trip of a shelf's, starting from the charger nearest it; null if it has no way to one.</summary>
    public long? NeedFromCharger(int shelf, int trip) => _reserves[0][shelf << _terrain.Shift] is >= 0 and var steps
        ? (long)Math.Ceiling(Need(steps, shelf, trip))
        : null;

    // It includes the way to a charger with the shelf still on board, so that a robot held up at the last moment is safe.
    private double Need(int drive, int shelf, int trip)
    {
        int place = shelf << _terrain.Shift;
        return _stretch * ((double)drive * Model.Move + (double)trip * Model.LoadedMove)
            + (double)Model.LoadedMove * (Math.Max(_reserves[0][place], _reserves[1][place]) + LeastSlack + TrafficSteps);
    }

    private int CostOfStep(int robot) => _desk.IsLoaded(robot) ? Model.LoadedMove : Model.Move;
}
