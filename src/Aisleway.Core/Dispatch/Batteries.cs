using Aisleway.Floors;
using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>Each robot's charge, and how far that will take it.</summary>
internal sealed class Batteries(
    Dictionary<RobotSpec, ChargeNeeds> needs, RobotSpec[] types, RobotStates robots, int[] poses, FleetWays ways)
{
    // A queue at a station can cost more than a short trip, and a robot that runs low under a shelf blocks its aisle until a
    // charger is free. So one that is part empty keeps a further share of its capacity in hand.
    private const double CushionBelow = 0.7, Cushion = 0.15;

    private const int MostDrivesKept = 100_000;

    private readonly ChargeNeeds[] _needs = Array.ConvertAll(types, type => needs[type]);
    private readonly Dictionary<(Ways Ways, int From, int To), int> _drives = [];

    /// <summary>Those that any robot can use.</summary>
    public int[] Chargers { get; } = [.. needs.Values.SelectMany(each => each.Chargers).Distinct()];

    public bool GoByHours { get; } = needs.Values.Any(each => each.Model.Life is not null);

    /// <summary>In the units of each robot's <see cref="BatteryModel"/>.</summary>
    public double[] Charges { get; } = Array.ConvertAll(types, type => needs[type].Model.Capacity);

    /// <summary>For each robot, a load that it has been refused for want of charge, until that is acted on.</summary>
    public Load?[] Refusals { get; } = new Load?[poses.Length];

    public ChargeNeeds NeedsOf(int robot) => _needs[robot];

    public ChargeNeeds NeedsOf(RobotSpec type) => needs[type];

    public BatteryModel ModelOf(int robot) => _needs[robot].Model;

    /// <summary>From 0 to 1; null for a robot that has no battery.</summary>
    public double? ShareOf(int robot) => ModelOf(robot).IsEndless ? null : Charges[robot] / ModelOf(robot).Capacity;

    /// <inheritdoc cref="ChargeNeeds.Avoid"/>
    public void Avoid(Occupancy occupancy)
    {
        foreach (var each in needs.Values) each.Avoid(occupancy);
    }

    /// <summary>The steps from a robot to the nearest charger; negative if there is no way.</summary>
    public int StepsToCharger(int robot) => _needs[robot].StepsToCharger(poses[robot], robots.IsLoaded(robot));

    /// <summary>The moves and turns that a robot could make under its present load.</summary>
    public int StepsLeft(int robot) => (int)(Charges[robot] / CostOfStep(robot));

    public int Slack(int robot) => StepsLeft(robot) - Math.Max(0, StepsToCharger(robot));

    public bool IsLow(int robot) => Slack(robot) <= _needs[robot].LeastSlack;

    /// <summary>Whether a robot that stands under a load could still reach a charger with it.</summary>
    public bool MayLift(int robot) =>
        Charges[robot] / ModelOf(robot).LoadedMove >= _needs[robot].StepsToCharger(poses[robot], true) + _needs[robot].LeastSlack;

    /// <summary>Whether a trip's robot could stand some steps under its shelf, then put that back and go to charge.</summary>
    public bool MayStand(Trip trip, double steps)
    {
        var own = _needs[trip.Robot];
        double spare = (Slack(trip.Robot) - own.LeastSlack - trip.Current.RoundTrip / 2) * CostOfStep(trip.Robot);
        return own.Model.Life is null || steps * own.Model.LoadedStep <= spare;
    }

    public int StepsToFill(int robot) => (int)Math.Ceiling((ModelOf(robot).Capacity - Charges[robot]) / ModelOf(robot).Charge);

    public void Drain(int robot, double moves) => Charges[robot] -= moves * CostOfStep(robot);

    public void Add(int robot, double charge) => Charges[robot] = Math.Clamp(Charges[robot] + charge, 0, ModelOf(robot).Capacity);

    /// <summary>Whether a robot could serve the next of a load's demands, standing for some steps, and reach a charger.</summary>
    public bool Afford(int robot, Load load, float stay)
    {
        if (Suffices(robot, robots.Positions[robot], new(load.Slot, load.LongestNextTrip, load.End, stay))) return true;
        Refusals[robot] ??= load;
        return false;
    }

    /// <summary>For a drive to a slot and a trip from there: on the robot's own charge, unless another is given.</summary>
    public bool Suffices(int robot, int from, TripLength trip, double? given = null)
    {
        var own = _needs[robot];
        if (own.Model.IsEndless) return true;
        double charge = given ?? Charges[robot], capacity = own.Model.Capacity;
        double usable = charge < CushionBelow * capacity ? charge - Cushion * capacity : charge;
        return own.ForTrip(ways.Any.Travel.Manhattan(from, trip.Slot), trip) <= usable
            && own.ForTrip(UnloadedDrive(robot, from, trip.Slot), trip) <= usable;
    }

    public int UnloadedDrive(int robot, int from, int to)
    {
        var key = (ways.Of(robot), from, to);
        if (_drives.TryGetValue(key, out int steps)) return steps;
        if (_drives.Count == MostDrivesKept) _drives.Clear();
        return _drives[key] = ways.Of(robot).Travel.Unloaded(from, to);
    }

    private double CostOfStep(int robot) => robots.IsLoaded(robot) ? ModelOf(robot).LoadedMove : ModelOf(robot).Move;
}
