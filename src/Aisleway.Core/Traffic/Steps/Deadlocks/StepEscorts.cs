using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Escorts;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.Deadlocks;

/// <summary>When a blocked robot gets an escort.</summary>
/// <param name="Patience">The steps for which it must have been blocked.</param>
/// <param name="WaitsForStandstill">Whether no robot may be getting anywhere, either. In a dense crowd escorts cause jams.</param>
/// <param name="HeedsCrowds">Whether it must wait the longer, the more robots its escort would hold up.</param>
/// <param name="NewRules">Makes the rules of an escort, if they are stricter than the floor's.</param>
internal readonly record struct EscortPolicy(
    int Patience, bool WaitsForStandstill = false, bool HeedsCrowds = false,
    Func<ReservationTable, Route[], StepEscortRules>? NewRules = null);

/// <summary>
/// Resolves deadlocks. A robot that has been blocked for a while gets an escort: a script of moves, for it and for those in
/// its way, that ends with it closer to its goal than it has ever been. Other robots keep off the script's cells.
/// </summary>
internal sealed class StepEscorts
{
    /// <summary>Steps without any progress after which every blocked robot has been tried at full effort many times.</summary>
    public const int GiveUpAfter = 400;

    // Steps by which a first escort must beat the closest that its leader has been, and how often later ones double that.
    private const int FirstReach = 6, MostReachDoublings = 6;

    // A queue that moves is no reason for an escort, unless it keeps passing a robot by.
    private const int PatienceInQueue = 150;

    // Deep searches are kept for when the floor is quiet, as robots that still move may well clear the way.
    private const int EffortInTraffic = 2, QuietStepsPerEffort = 4, GreatestEffort = 7;

    // Escorts hold others up. In a jam, where everyone is slow, many at once would make it worse.
    private const int ScriptedInAnyFleet = 8, RobotsPerFurtherScripted = 200;

    // In steps: how long the fleet must gain nothing to be at a standstill, and the pause after a failed search.
    private const int Standstill = 2, PausePerFailure = 2, LongestPause = 32;
    private const long WorkPerStep = 200_000;

    // An escort shuts its cells to all others. In heavy traffic that stalls more robots than it frees, each of which then calls for
    // an escort, and the jam feeds itself. So beyond some robots within some cells, each one adds to the patience.
    private const int CrowdReach = 6, SmallestCrowd = 16, PatiencePerRobotInCrowd = 3;

    private readonly Grid _grid;
    private readonly ReservationTable _reservations;
    private readonly Route[] _routes;
    private readonly ProgressWatch _watch;
    private readonly EscortPolicy _policy;
    private readonly StepEscortRules _rules;
    private readonly ScratchFloor _floor;
    private readonly EscortSearch _search;
    private readonly Attempts[] _attempts;
    private readonly List<(int MinusNeed, int Robot)> _blocked = [];

    public StepEscorts(
        Grid grid, ReservationTable reservations, Route[] routes, ProgressWatch watch, SeededRandom random, EscortPolicy policy)
    {
        _grid = grid;
        _reservations = reservations;
        _routes = routes;
        _watch = watch;
        _policy = policy;
        _rules = policy.NewRules?.Invoke(reservations, routes) ?? new StepEscortRules(grid, reservations, routes);
        _floor = new ScratchFloor(_rules, random);
        _search = new EscortSearch(_rules, _floor, random);
        _attempts = new Attempts[routes.Length];
        Scripts = new EscortScripts(grid, reservations, routes);
    }

    public EscortScripts Scripts { get; }

    public int Granted { get; private set; }

    private bool HasRoom => Scripts.Robots.Length < ScriptedInAnyFleet + _routes.Length / RobotsPerFurtherScripted;

    public void StartLeg(int robot) => _attempts[robot] = default;

    /// <summary>Looks for escorts for the blocked robots, the longest stalled first.</summary>
    public void Arrange()
    {
        if (!HasRoom || (_policy.WaitsForStandstill && _watch.StepsWithoutProgress < Standstill)) return;
        _blocked.Clear();
        for (int robot = 0; robot < _routes.Length; robot++)
            if (NeedsEscort(robot) && !MustWaitForCrowd(robot)) _blocked.Add((-Need(robot), robot));
        if (_blocked.Count == 0) return;
        _blocked.Sort();
        _floor.Load();
        long workLimit = _floor.Work + WorkPerStep;
        foreach (var (_, robot) in _blocked)
            if (HasRoom && _floor.Work < workLimit && !_reservations.IsScripted[robot]) TryEscort(robot);
    }

    // A robot that is short of charge goes first, as it can least afford to be pushed about for the others.
    private int Need(int robot) =>
        _watch.StepsStalled(robot) + (_routes[robot] is { StepsToCharger: not null, IsUrgent: true } ? GiveUpAfter : 0);

    private bool NeedsEscort(int robot) =>
        _watch.StepsStalled(robot) >= _policy.Patience && !_routes[robot].IsIdle && _reservations.Now >= _attempts[robot].NotBefore
        && (_watch.StepsBlocked(robot) >= _policy.Patience || _watch.StepsStalled(robot) >= PatienceInQueue);

    private bool MustWaitForCrowd(int robot) => _policy.HeedsCrowds && _watch.StepsWithoutProgress < Standstill
        && _watch.StepsStalled(robot) < _policy.Patience + PatiencePerRobotInCrowd * (DrivingNear(robot) - SmallestCrowd);

    private int DrivingNear(int robot)
    {
        var at = _grid.Locate(_reservations.StopOf(robot, _reservations.Now).Cell);
        int count = 0;
        for (int y = Math.Max(0, at.Y - CrowdReach); y <= Math.Min(_grid.Height - 1, at.Y + CrowdReach); y++)
        {
            for (int x = Math.Max(0, at.X - CrowdReach); x <= Math.Min(_grid.Width - 1, at.X + CrowdReach); x++)
            {
                int other = _reservations.Occupant(y * _grid.Width + x, _reservations.Now);
                if (other != ReservationTable.Nobody && !_routes[other].IsIdle) count++;
            }
        }
        return count;
    }

    private void TryEscort(int leader)
    {
        ref var attempts = ref _attempts[leader];
        // A leader that is pushed back again and again is taken further each time.
        int reach = FirstReach * Route.StepCost << Math.Min(attempts.Granted, MostReachDoublings);
        int effortAllowed = Math.Min(GreatestEffort, EffortInTraffic + _watch.StepsWithoutProgress / QuietStepsPerEffort);
        int effort = Math.Min(attempts.Failed, effortAllowed);
        long workBefore = _floor.Work;
        int closest = _rules.Prepare(leader, _watch.Closest[leader]);
        if (_search.TryFind(leader, Math.Max(0, closest - reach), effort) && IsAffordable(leader))
        {
            attempts = new(attempts.Granted + 1, Failed: 0, NotBefore: 0);
            Granted++;
            Scripts.Add(_floor.Moves);
        }
        else if (_floor.Work > workBefore)
        {
            int pause = Math.Min(PausePerFailure * attempts.Failed, LongestPause);
            attempts = new(attempts.Granted, attempts.Failed + 1, NotBefore: _reservations.Now + pause);
        }
        _floor.UndoTo(0);
    }

    // An escort that is called off halfway for want of charge only drains the others.
    private bool IsAffordable(int leader)
    {
        if (_routes[0].StepsToCharger is null) return true;
        foreach (var moves in _floor.Moves.GroupBy(move => move.Robot))
        {
            var route = _routes[moves.Key];
            int pose = _reservations.StopOf(moves.Key, _reservations.Now).Pose;
            int steps = 0;
            foreach (var move in moves)
            {
                int heading = Scripts.HeadingFor(move);
                steps += Math.Abs(Poses.QuartersTo(pose, heading));
                pose = Poses.Of(move.To, heading);
                if (!route.Affords(pose, steps)) return false;
                steps++;
            }
            // While the fleet still gets on, a robot's last reserve is not spent on another's escort.
            bool keepsReserve = moves.Key != leader && _watch.StepsWithoutProgress < _policy.Patience;
            if (keepsReserve && !route.Affords(pose, steps - 1 + route.KeptRange)) return false;
        }
        return true;
    }

    private readonly record struct Attempts(int Granted, int Failed, int NotBefore);
}
