using Aisleway.Floors.Graphs;

namespace Aisleway.Dispatch;

/// <summary>How far each place is from a charger, and what a trip takes out of a battery, with its margins.</summary>
internal sealed class ChargeNeeds
{
    private const int NoWay = -1;

    // The margin for traffic: a share of the driving, and some steps besides.
    private const float TrafficShare = 0.15f, TurnShare = 0.25f;
    private const int TrafficSteps = 4;

    // What it takes to back out of another's way and return. A large battery keeps more, which covers a long blind aisle.
    private const int StepsToGiveWay = 6, StepsToGiveWayTurning = 12, CapacityPerKeptStep = 7;

    private readonly PoseDistances _distances;
    private readonly bool[] _isSlot;
    private readonly float _stretch;
    private readonly int[] _unhinderedUnloaded, _unhinderedLoaded;
    private int[] _unloaded, _loaded;

    /// <summary>The planner's routes are longer than the shortest by the factor <paramref name="detour"/>.</summary>
    public ChargeNeeds(Battery model, PoseDistances distances, bool[] isSlot, int[] chargers, float detour)
    {
        Model = model;
        Chargers = chargers;
        _distances = distances;
        _isSlot = isSlot;
        _stretch = detour + TrafficShare + (distances.CountsTurns ? TurnShare : 0);
        _unloaded = _unhinderedUnloaded = Measure(chargers, new bool[isSlot.Length], otherwise: null);
        _loaded = _unhinderedLoaded = Measure(chargers, isSlot, otherwise: null);
    }

    public Battery Model { get; }

    public int[] Chargers { get; }

    /// <summary>Steps that a robot keeps, beyond its way to a charger, with which to give way.</summary>
    public int KeptSlack => Math.Max(
        _distances.CountsTurns ? StepsToGiveWayTurning : StepsToGiveWay, Model.Capacity / Model.LoadedMove / CapacityPerKeptStep);

    /// <summary>A robot with no more steps to spare than this drops everything and goes to charge.</summary>
    public int LeastSlack => KeptSlack + TrafficSteps;

    /// <summary>On one-way roads a robot that waits at the mouth of a niche could not back away to let another out.</summary>
    public bool MayQueueAtCharger => _distances.IsTwoWay;

    /// <summary>For each pose, the steps to the nearest charger; negative where there is no way.</summary>
    public int[] StepsToCharger(bool loaded) => loaded ? _loaded : _unloaded;

    public int StepsToCharger(int pose, bool loaded) => StepsToCharger(loaded)[_distances.IndexOf(pose)];

    /// <summary>Works out the ways to the chargers again, round what is shut.</summary>
    public void Avoid(bool[] shut)
    {
        int[] open = Array.FindAll(Chargers, charger => !shut[charger]);
        // A robot that an obstacle cuts off must still have enough for when that is gone.
        _unloaded = Measure(open, shut, _unhinderedUnloaded);
        _loaded = Measure(open, [.. shut.Select((isShut, vertex) => isShut || _isSlot[vertex])], _unhinderedLoaded);
    }

    /// <summary>The charge for a shelf's round trip, starting from the charger nearest it; null if there is no way.</summary>
    public long? FromCharger(int slot, int roundTrip)
    {
        int drive = StepsToCharger(Poses.Of(slot), loaded: false);
        return drive == NoWay ? null : (long)Math.Ceiling(ForTrip(drive, slot, roundTrip));
    }

    /// <summary>It includes the way to a charger with the shelf still on board, in case of a hold-up at the last moment.</summary>
    public double ForTrip(int drive, int slot, int roundTrip)
    {
        int toCharger = Math.Max(StepsToCharger(Poses.Of(slot), loaded: false), StepsToCharger(Poses.Of(slot), loaded: true));
        return _stretch * ((double)drive * Model.Move + (double)roundTrip * Model.LoadedMove)
            + (double)Model.LoadedMove * (toCharger + LeastSlack + TrafficSteps);
    }

    /// <summary>Why even a full battery would not do for a round trip, if it would not.</summary>
    public string? Objection(int slot, Cell name, int roundTrip) => FromCharger(slot, roundTrip) switch
    {
        null => $"no charger can be reached from the shelf at {name}",
        var need when need > Model.Capacity => $"the shelf at {name} needs a battery of {need}, from a charger to the station "
            + $"and back to one with a margin for traffic, and the capacity is {Model.Capacity}",
        _ => null,
    };

    private int[] Measure(int[] chargers, bool[] barriers, int[]? otherwise)
    {
        int[] steps = _distances.StepsTo(chargers, barriers);
        for (int pose = 0; pose < steps.Length; pose++)
            if (steps[pose] >= Graph.Unreachable) steps[pose] = otherwise?[pose] ?? NoWay;
        return steps;
    }
}
