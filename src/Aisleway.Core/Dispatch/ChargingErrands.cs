using Aisleway.Model;

namespace Aisleway.Dispatch;

internal enum ChargingStage : byte { None, Queueing, Driving, Charging }

/// <summary>What a robot does in place of its trip: drive to a charger, if it has one, and stand for some steps.</summary>
internal readonly record struct Errand(int? Goal, int Steps);

/// <summary>Which robots queue for a charger, drive to one or stand on one.</summary>
internal sealed class ChargingErrands(RobotStates robots, Batteries batteries, Backlog backlog)
{
    // Within this many steps of being low, a robot takes the shortest way, and others give way to it.
    private const int UrgentSlack = 12;
    private const float UrgencyWhenLow = 0.5f;

    private readonly ChargingStage[] _stages = new ChargingStage[robots.Count];
    private readonly int[] _chargers = new int[robots.Count];
    private readonly bool[] _isToppingUp = new bool[robots.Count];
    private readonly Dictionary<int, List<int>> _claims =
        batteries.Chargers.ToDictionary(charger => charger, _ => new List<int>());

    private int _underWay;

    /// <summary>Whether any robot is driving to a charger or standing on one.</summary>
    public bool IsActive => _underWay > 0;

    public int ToppingUpCount => _isToppingUp.AsSpan().Count(true);

    public ChargingStage StageOf(int robot) => _stages[robot];

    public int ChargerOf(int robot) => _chargers[robot];

    /// <summary>Whether a robot has gone to charge only because it was idle.</summary>
    public bool IsToppingUp(int robot) => _isToppingUp[robot];

    /// <summary>The robots at a charger or on their way to it, in the order in which they were called.</summary>
    public ReadOnlySpan<int> ClaimsOn(int charger) => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_claims[charger]);

    public Errand? ErrandOf(int robot) => _stages[robot] switch
    {
        ChargingStage.None => null,
        ChargingStage.Queueing => new(null, 0),
        ChargingStage.Driving => new(_chargers[robot], batteries.StepsToFill(robot)),
        _ => new(null, batteries.StepsToFill(robot)),
    };

    /// <summary>From 0 to 1: how far others should give way to a robot.</summary>
    public float Urgency(int robot) =>
        batteries.Slack(robot) <= UrgentSlack + batteries.NeedsOf(robot).LeastSlack ? UrgencyWhenLow : 0;

    public void Enqueue(int robot)
    {
        Dismiss(robot);
        SetStage(robot, ChargingStage.Queueing);
    }

    public void Call(int robot, int charger, bool isToppingUp)
    {
        SetStage(robot, ChargingStage.Driving);
        _chargers[robot] = charger;
        _isToppingUp[robot] = isToppingUp;
        _claims[charger].Add(robot);
    }

    /// <summary>Takes a robot's charger away, for one that needs it more.</summary>
    public void Displace(int robot) => SetStage(robot, _isToppingUp[robot] ? ChargingStage.None : ChargingStage.Queueing);

    /// <summary>Lets a robot that has enough for now be called from its charger, as if it only topped up.</summary>
    public void PutOnCall(int robot)
    {
        _isToppingUp[robot] = true;
        backlog.NeedsDispatch = true;
    }

    public void BeginCharging(int robot) => SetStage(robot, ChargingStage.Charging);

    public void Dismiss(int robot)
    {
        if (_stages[robot] != ChargingStage.None) SetStage(robot, ChargingStage.None);
    }

    /// <summary>Makes the robots idle that only top up, for one dispatch. Says whether there are any.</summary>
    public bool OfferSpareRobots()
    {
        int idleBefore = robots.Idle.Count;
        for (int robot = 0; robot < robots.Count; robot++)
            if (_isToppingUp[robot]) robots.SetAbsence(robot, Absence.Charging, false);
        return robots.Idle.Count > idleBefore;
    }

    /// <summary>Follows up an offer: a spare robot that got a trip leaves its charger, and one that got none stays.</summary>
    public void EndOffer(int robot)
    {
        if (!_isToppingUp[robot]) return;
        if (robots.Trips[robot] is not null) Dismiss(robot);
        else robots.SetAbsence(robot, Absence.Charging, true);
    }

    private void SetStage(int robot, ChargingStage stage)
    {
        bool hadCharger = _stages[robot] >= ChargingStage.Driving, hasCharger = stage >= ChargingStage.Driving;
        if (hadCharger != hasCharger) _underWay += hasCharger ? 1 : -1;
        if (hadCharger && !hasCharger) _claims[_chargers[robot]].Remove(robot);
        _stages[robot] = stage;
        _isToppingUp[robot] &= hasCharger;
        robots.IsPluggedIn[robot] = stage == ChargingStage.Charging;
        robots.SetAbsence(robot, Absence.Charging, stage != ChargingStage.None);
        robots.Diverted.Add(robot);
        backlog.NeedsDispatch = true;
    }
}
