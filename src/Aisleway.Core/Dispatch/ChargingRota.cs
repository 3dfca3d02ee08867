using Aisleway.Common;

namespace Aisleway.Dispatch;

internal enum Errand : byte { None, Queueing, Driving, Charging }

/// <summary>
/// Shares the chargers out. A robot that must charge queues where it stands, so that it spends nothing and blocks no
/// charger, and is called in time to arrive as one comes free. Idle robots top up while nobody is queueing.
/// </summary>
internal sealed class ChargingRota(Desk desk, Batteries batteries)
{
    private const float TopUpBelow = 0.7f;

    // Robots that may be at or on the way to one charger, and the slack that a robot needs to share one.
    private const int MostClaims = 2, SlackToShare = 12;

    // A robot that is low lets a full one leave first, unless that takes so long that it must itself be in the way.
    private const int PatienceWithLeavers = 30;

    private readonly int[] _chargers = new int[desk.Jobs.Length];
    private readonly int[] _stepsQueued = new int[desk.Jobs.Length];
    private readonly bool[] _isToppingUp = new bool[desk.Jobs.Length];
    private readonly Dictionary<int, List<int>> _claims = batteries.Chargers.ToDictionary(cell => cell, _ => new List<int>());
    private readonly List<int> _queue = [];
    private int _underWay;

    public Errand[] Errands { get; } = new Errand[desk.Jobs.Length];

    /// <summary>Robots whose errands have changed, since the fleet last cleared this.</summary>
    public IndexSet Changed { get; } = new(desk.Jobs.Length);

    public bool IsActive => _underWay > 0;

    public int ChargerOf(int robot) => _chargers[robot];

    /// <summary>A robot that is short of charge takes the shortest way, and others give way to it.</summary>
    public float Urgency(int robot) => batteries.Slack(robot) <= SlackToShare + batteries.LeastSlack ? 0.5f : 0;

    public bool HasArrived(int robot) => Errands[robot] == Errand.Driving && desk.RobotCells[robot] == _chargers[robot];

    /// <summary>Whether a robot's charger is still within its reach, after the traffic and obstacles that it has met.</summary>
    public bool CanStillArrive(int robot) =>
        desk.Access?.Leads(desk.RobotCells[robot], _chargers[robot], desk.IsLoaded(robot)) != false
        && (batteries.Slack(robot) > batteries.LeastSlack || DriveTo(robot, _chargers[robot]) is not null);

    public void BeginCharging(int robot) => Set(robot, Errand.Charging);

    /// <summary>Whether a robot is so low that it must go now, whatever it is doing but a pick.</summary>
    public bool MustGo(int robot) => Errands[robot] == Errand.None && IsLow(robot)
        && batteries.ReserveOf(robot) >= 0 && batteries.StepsToFill(robot) > 0
            && desk.Jobs[robot] is not { State: TaskState.Picking };

    public void Enqueue(int robot)
    {
        Dismiss(robot);
        Set(robot, Errand.Queueing);
    }

    public void Dismiss(int robot)
    {
        if (Errands[robot] != Errand.None) Set(robot, Errand.None);
    }

    /// <summary>Lets the dispatcher see the robots that are only topping up. It gets them after all the others.</summary>
    public bool OfferToppingUp()
    {
        int idleBefore = desk.Idle.Count;
        for (int robot = 0; robot < Errands.Length; robot++)
            if (_isToppingUp[robot]) desk.SetAbsence(robot, Absence.Charging, false);
        return desk.Idle.Count > idleBefore;
    }

    /// <summary>Follows up the dispatcher's decisions.</summary>
    public void Arrange()
    {
        _queue.Clear();
        for (int robot = 0; robot < Errands.Length; robot++)
        {
            if (_isToppingUp[robot] && desk.Jobs[robot] is not null) Dismiss(robot);
            else if (_isToppingUp[robot]) desk.SetAbsence(robot, Absence.Charging, true);
            if (desk.Idle.Contains(robot) && batteries.Refusals[robot] is { } shelf && desk.Offers.Contains(shelf)
                && WouldGain(robot))
                Enqueue(robot);
            _stepsQueued[robot] = Errands[robot] == Errand.Queueing ? _stepsQueued[robot] + 1 : 0;
            if (Errands[robot] == Errand.Queueing) _queue.Add(robot);
            else batteries.Refusals[robot] = null;
        }
        if (_queue.Count > 1) _queue.Sort((first, second) => Rank(first).CompareTo(Rank(second)));
        bool areAllCalled = true;
        foreach (int robot in _queue) areAllCalled &= TryCall(robot, isToppingUp: false);
        for (int robot = 0; robot < Errands.Length && areAllCalled; robot++)
            if (desk.Idle.Contains(robot) && batteries.Charges[robot] < TopUpBelow * batteries.Model.Capacity)
                TryCall(robot, isToppingUp: true);
    }

    private bool IsLow(int robot) => batteries.Slack(robot) <= batteries.LeastSlack;

    // A robot that is low cannot get out of the way, so of those the one nearest a charger must go first.
    private (bool CanWait, int Steps, int Robot) Rank(int robot) =>
        (!IsLow(robot), IsLow(robot) ? batteries.ReserveOf(robot) : batteries.Slack(robot), robot);

    private bool Displaces(int robot, int other, int charger) => _isToppingUp[other]
        || (IsLow(robot) && Errands[other] == Errand.Driving
            && DriveTo(robot, charger) < (DriveTo(other, charger) ?? int.MaxValue));

    // A robot that is full already may still gain by starting from a charger nearer the shelf.
    private bool WouldGain(int robot) => batteries.ReserveOf(robot) >= 0
        && (batteries.StepsToFill(robot) > 0
            || Array.Exists(batteries.Chargers, charger => Serves(robot, charger) && DriveTo(robot, charger) is not null));

    private bool Serves(int robot, int charger) => batteries.Refusals[robot] is not { } shelf
        || batteries.Suffices(batteries.Model.Capacity, charger, shelf, desk.QueueAt(shelf)?.LongestNextTrip ?? 0);

    private bool MustWaitForLeaver(int robot, int charger) => (IsLow(robot) || !batteries.MayQueueAtCharger)
        && (_stepsQueued[robot] < PatienceWithLeavers || (!batteries.MayQueueAtCharger && DriveTo(robot, charger) > 3));

    private bool IsTakenByAnother(int robot, int charger) => Array.IndexOf(desk.RobotCells, charger) is >= 0 and var other
        && other != robot;

    private bool TryCall(int robot, bool isToppingUp)
    {
        (bool IsUseless, int Ready, int Charger, bool IsFree)? best = null;
        foreach (int charger in batteries.Chargers)
        {
            int claims = MustWaitForLeaver(robot, charger) && IsTakenByAnother(robot, charger)
                ? 1
                : 0, busyFor = 0;
            foreach (int other in _claims[charger])
            {
                if (!isToppingUp && Displaces(robot, other, charger)) continue;
                claims++;
                busyFor = Math.Max(busyFor, batteries.Drive(desk.RobotCells[other], charger)) + batteries.StepsToFill(other);
            }
            if ((isToppingUp && claims > 0) || DriveTo(robot, charger) is not { } drive) continue;
            bool isFree = claims == 0
                || (claims < MostClaims && batteries.MayQueueAtCharger && busyFor <= drive
                    && batteries.StepsLeft(robot) - drive >= SlackToShare + batteries.KeptSlack);
            var option = (!Serves(robot, charger), isFree ? drive : Math.Max(drive, busyFor) + drive, charger, isFree);
            if (best is null || option.CompareTo(best.Value) < 0) best = option;
        }
        if (best is not { IsFree: true, Charger: var chosen }) return best is null;
        foreach (int other in _claims[chosen].FindAll(other => Displaces(robot, other, chosen)))
            Set(other, _isToppingUp[other] ? Errand.None : Errand.Queueing);
        Set(robot, Errand.Driving);
        (_chargers[robot], _isToppingUp[robot]) = (chosen, isToppingUp);
        _claims[chosen].Add(robot);
        return true;
    }

    /// <summary>
    /// The drive to a charger, if the robot can make it: to the nearest always, and to another with plenty to spare.
    /// </summary>
    private int? DriveTo(int robot, int charger)
    {
        var (cell, isLoaded) = (desk.RobotCells[robot], desk.IsLoaded(robot));
        if (desk.Access?.Leads(cell, charger, isLoaded) == false) return null;
        int drive = isLoaded ? desk.Geography.LoadedDistance(cell, charger) : batteries.Drive(cell, charger);
        return drive <= batteries.ReserveOf(robot) || 1.5f * drive + batteries.LeastSlack <= batteries.StepsLeft(robot)
            ? drive
            : null;
    }

    private void Set(int robot, Errand errand)
    {
        _underWay += (errand >= Errand.Driving ? 1 : 0) - (Errands[robot] >= Errand.Driving ? 1 : 0);
        if (errand < Errand.Driving && Errands[robot] >= Errand.Driving) _claims[_chargers[robot]].Remove(robot);
        (Errands[robot], _isToppingUp[robot]) = (errand, _isToppingUp[robot] && errand >= Errand.Driving);
        desk.SetAbsence(robot, Absence.Charging, errand != Errand.None);
        desk.HasNews = true;
        Changed.Add(robot);
    }
}
