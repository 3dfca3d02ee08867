using Aisleway.Dispatch;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Simulation.Charging;
using Aisleway.Simulation.Setup;
using Aisleway.Simulation.State;
using Aisleway.Simulation.Trips;

namespace Aisleway.Simulation.Queues;

/// <summary>
/// Lets robots into the dead end of a station or charger one at a time. Each waits in its slot until it would arrive as the
/// lane comes free. One that is early all the same stands by near the mouth, off the way of the robot that is to come out.
/// </summary>
internal sealed class QueueAtDeadEnds(FloorSetup setup, FloorState state, WaitingPlaces waiting, FleetCharging? charging)
{
    // In moves from the mouth: where a robot that is early must stop, and how far away it may stand by.
    private const int StopWithin = 4, StandbyWithin = 4;

    // A rank between those of the mouth and the first cell of the lane.
    private const double JustInside = -0.5;

    // Turns and traffic stretch a drive by about this much.
    private const float DriveStretch = 1.5f;

    // Robots set off this many steps early. So close to the change of places, the planner sees both and times it best.
    private const int HeadStart = 4;

    // The detours, in moves, worth making to stand off a leaving robot's way, and off another waiting robot's place.
    private const int InTheWayCost = 4, TakenCost = 100;

    private readonly RobotStates _robots = state.Robots;
    private readonly FloorCapacity _capacity = setup.Capacity!;
    private readonly DeadEnds _deadEnds = setup.Capacity!.DeadEnds;
    private readonly TravelDistances _travel = state.Travel;
    private readonly Dictionary<int, Lane> _lanes = LanesOf(setup.Capacity.DeadEnds, state.Travel, setup.Occupancy.IsSlot);
    private readonly Ticket[] _tickets = new Ticket[state.Robots.Count];

    public void Run(Tick now)
    {
        foreach (var lane in _lanes.Values) lane.Clear();
        for (int robot = 0; robot < _robots.Count; robot++) Enlist(robot, now);
        foreach (var lane in _lanes.Values) Schedule(lane);
    }

    private void Enlist(int robot, Tick now)
    {
        int position = _robots.Positions[robot];
        var (goal, stay) = GoalOf(robot, now);
        var deadEnd = goal is { } vertex ? _deadEnds.EndingAt(vertex) : null;
        ref var ticket = ref _tickets[robot];
        if (ticket.DeadEnd != deadEnd)
        {
            if (ticket.IsWaiting) waiting.Release(robot);
            ticket = new(deadEnd, now, IsCalled: !IsInOwnSlot(robot));
        }
        if (_deadEnds.Around(position) is { } around && around != deadEnd && IsLeaving(robot))
            NoteLeaver(_lanes[around.End], robot);
        if (deadEnd is null) return;
        int drive = DriveTo(robot, deadEnd.End) - deadEnd.Depth;
        var lane = _lanes[deadEnd.End];
        lane.Visitors.Add(new(RankOf(ticket, drive, wasFirst: lane.First == robot), robot, drive, stay));
    }

    // Near the mouth the first robot stays ahead of all that are outside. Two that push each other about would otherwise change
    // goals in every step, and so never count as blocked.
    private static double RankOf(Ticket ticket, int drive, bool wasFirst)
    {
        if (!ticket.IsCalled) return Graph.Unreachable + ticket.Since.Number;
        return wasFirst && drive is >= 0 and <= StopWithin ? JustInside : drive;
    }

    /// <summary>The station or charger that a robot is at or bound for, and the steps that it has yet to stand there.</summary>
    private (int? Goal, int Stay) GoalOf(int robot, Tick now)
    {
        if (_robots.Is(robot, Absence.Down)) return (null, 0);
        if (charging is not null && _robots.Is(robot, Absence.Charging))
        {
            bool hasCharger = charging.Errands.StageOf(robot) >= ChargingStage.Driving;
            return hasCharger ? (charging.Errands.ChargerOf(robot), charging.Batteries.StepsToFill(robot)) : (null, 0);
        }
        return _robots.Trips[robot] switch
        {
            { Stage: TripStage.Picking } trip => (trip.Destination, Math.Max(0, trip.StayEnd - now)),
            { Stage: TripStage.Delivering, IsBlocked: false } trip =>
                (trip.Destination, (int)setup.PickTimes.Expected(trip.Current)),
            _ => (null, 0),
        };
    }

    private int DriveTo(int robot, int end) => _robots.IsLoaded(robot)
        ? _travel.Loaded(_robots.Positions[robot], end)
        : charging!.Batteries.UnloadedDrive(robot, _robots.Positions[robot], end);

    private bool IsInOwnSlot(int robot) =>
        _robots.Trips[robot]?.Shelf.Slot == _robots.Positions[robot] && !_robots.Is(robot, Absence.Charging);

    // Nobody waits for a robot that has no mind to go. The planner has to push that one out.
    private bool IsLeaving(int robot) => _robots.Is(robot, Absence.Down) || waiting.PlaceOf(robot) is not null
        || (charging?.Errands.StageOf(robot) ?? ChargingStage.None) switch
        {
            ChargingStage.None => _robots.Trips[robot] is { IsBlocked: false },
            var stage => stage == ChargingStage.Driving,
        };

    private void NoteLeaver(Lane lane, int robot)
    {
        int depth = _deadEnds.DepthOf(_robots.Positions[robot]);
        if (depth <= lane.LeaverDepth) return;
        lane.LeaverDepth = depth;
        lane.Leaver = robot;
    }

    private void Schedule(Lane lane)
    {
        var deadEnd = lane.DeadEnd;
        lane.Visitors.Sort();
        lane.First = lane.Visitors.Count > 0 ? lane.Visitors[0].Robot : null;
        int? ahead = lane.Leaver;
        // The steps until the robots ahead have left the mouth.
        float freeIn = ahead is null ? 0 : lane.LeaverDepth + 1 + (lane.LeaverDepth == deadEnd.Depth ? _capacity.AboutTurn : 0);
        foreach (var (_, robot, drive, stay) in lane.Visitors)
        {
            ref var ticket = ref _tickets[robot];
            float arrival = drive > 0 ? DriveStretch * drive : drive;
            bool isPastLeaver = lane.Leaver is null || _deadEnds.DepthOf(_robots.Positions[robot]) > lane.LeaverDepth;
            bool isFirst = robot == lane.First && isPastLeaver;
            ticket.IsCalled |= isFirst || arrival + HeadStart >= freeIn;

            if (!ticket.IsCalled) waiting.Send(robot, _robots.Trips[robot]!.Shelf.Slot);
            else if (isFirst || drive + HeadStart >= freeIn || drive > StopWithin || IsLow(robot)) waiting.Release(robot);
            else StandBy(lane, robot, ahead);
            ticket.IsWaiting = waiting.PlaceOf(robot) is not null;

            freeIn = (isFirst ? arrival : Math.Max(freeIn, arrival)) + stay + _capacity.ChangeoverAt(deadEnd.End);
            ahead = robot;
        }
    }

    // A robot that is low has no charge for a detour.
    private bool IsLow(int robot) => charging?.Batteries.IsLow(robot) == true;

    private void StandBy(Lane lane, int robot, int? ahead)
    {
        int? best = null;
        int leastCost = int.MaxValue;
        foreach (var (place, steps) in lane.Standbys)
        {
            if (setup.Occupancy.Shut[place]) continue;
            if (waiting.PlaceOf(robot) == place) return;
            int cost = _travel.Manhattan(_robots.Positions[robot], place) + steps;
            if (ahead is { } other && IsOnWayBack(other, lane.DeadEnd, place)) cost += InTheWayCost;
            if (waiting.IsTaken(place)) cost += TakenCost;
            if (cost >= leastCost) continue;
            best = place;
            leastCost = cost;
        }
        waiting.Send(robot, best);
    }

    private bool IsOnWayBack(int robot, DeadEnd deadEnd, int place) => _robots.Trips[robot] is { Shelf.Slot: var slot }
        && _travel.Manhattan(place, slot) < _travel.Manhattan(deadEnd.Mouth, slot);

    private static Dictionary<int, Lane> LanesOf(DeadEnds deadEnds, TravelDistances travel, bool[] isSlot)
    {
        var inTheWay = deadEnds.All.Select(deadEnd => deadEnd.Mouth).Concat(travel.Stations).ToHashSet();
        Lane LaneOf(DeadEnd end) =>
            new(end, [.. Near(end.Mouth, deadEnds, travel.Roadmap.Graph, isSlot).Where(near => !inTheWay.Contains(near.Place))]);
        return deadEnds.All.ToDictionary(deadEnd => deadEnd.End, LaneOf);
    }

    private static List<(int Place, int Steps)> Near(int mouth, DeadEnds deadEnds, Graph graph, bool[] isSlot)
    {
        List<(int Place, int Steps)> near = [(mouth, 0)];
        for (int index = 0; index < near.Count && near[index].Steps < StandbyWithin; index++)
        {
            var (vertex, steps) = near[index];
            foreach (int next in graph.Entries(vertex))
            {
                bool isOpen = !isSlot[next] && deadEnds.Around(next) is null && graph.Exits(vertex).Contains(next);
                if (isOpen && !near.Exists(known => known.Place == next)) near.Add((next, steps + 1));
            }
        }
        return near;
    }

    /// <summary>The dead end that a robot is bound for, since when, and whether it has been called from its slot.</summary>
    private record struct Ticket(DeadEnd? DeadEnd, Tick Since, bool IsCalled, bool IsWaiting = false);

    /// <summary>A robot that is bound for a dead end.</summary>
    /// <param name="Rank">Called robots come first, by their drive; then the others, by how long they have waited.</param>
    /// <param name="Robot">Its index.</param>
    /// <param name="Drive">Its moves to the mouth; negative once it is inside.</param>
    /// <param name="Stay">The steps that it has yet to stand at the end.</param>
    private readonly record struct Visitor(double Rank, int Robot, int Drive, int Stay) : IComparable<Visitor>
    {
        public int CompareTo(Visitor other) => (Rank, Robot).CompareTo((other.Rank, other.Robot));
    }

    private sealed class Lane(DeadEnd deadEnd, (int Place, int Steps)[] standbys)
    {
        public DeadEnd DeadEnd => deadEnd;

        /// <summary>The places at which a robot may stand by, with their moves to the mouth, the nearest first.</summary>
        public (int Place, int Steps)[] Standbys => standbys;

        public List<Visitor> Visitors { get; } = [];

        /// <summary>The visitor that came first when they were last put in order.</summary>
        public int? First { get; set; }

        /// <summary>Of the robots on their way out, the one that is deepest in.</summary>
        public int? Leaver { get; set; }

        public int LeaverDepth { get; set; }

        public void Clear()
        {
            Visitors.Clear();
            Leaver = null;
            LeaverDepth = 0;
        }
    }
}
