using Aisleway.Common;
using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Escorts;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// The guarantee of progress in seconds. Once every path has run out the robots stand still, and from there the escort search
/// can push them about one at a time. Its moves are added to the ends of the paths, each after all other visits.
/// </summary>
internal sealed class TimedEscorts : IEscortRules
{
    private readonly TimedMap _map;
    private readonly MetricGraph _graph;
    private readonly VisitSchedule _schedule;
    private readonly SimulatedDrives _drives;
    private readonly TimedRoute[] _routes;
    private readonly ScratchFloor _floor;
    private readonly EscortSearch _search;
    private readonly bool[] _barriers;
    private readonly int[] _steps, _queue;
    private int _leader;

    public TimedEscorts(TimedMap map, VisitSchedule schedule, SimulatedDrives drives, TimedRoute[] routes, SeededRandom random)
    {
        _map = map;
        _graph = map.Graph;
        _schedule = schedule;
        _drives = drives;
        _routes = routes;
        _barriers = new bool[CellCount];
        _steps = new int[CellCount];
        _queue = new int[CellCount];
        _floor = new(this, random);
        _search = new(this, _floor, random);
    }

    public int CellCount => _graph.Graph.Count;

    public int RobotCount => _routes.Length;

    public int Granted { get; private set; }

    /// <summary>Takes a robot to its next goal, if it can.</summary>
    public bool TryEscort(int leader, int effort, Func<int, IEnumerable<int>, bool> isAffordable)
    {
        _leader = leader;
        int goal = _routes[leader].Legs[0].Goal;
        if (IsFrozen(goal, _schedule.RestingOn(goal) ?? ReservationTable.Nobody)) return false;
        _floor.Load();
        for (int vertex = 0; vertex < CellCount; vertex++)
            _barriers[vertex] = _floor.IsFrozen(vertex) || (_map.IsSlot[vertex] && _routes[leader].IsLoaded);
        _graph.Graph.FillStepsTo([goal], _barriers, _steps, _queue);
        if (!_search.TryFind(leader, target: 0, effort)) return false;

        var paths = _floor.Moves.GroupBy(move => move.Robot, move => _graph.EdgeBetween(move.From, move.To)).ToList();
        if (!paths.TrueForAll(path => isAffordable(path.Key, path))) return false;
        for (int first = 0; first < _floor.Moves.Count;) first += BookRun(first);
        _schedule.PathOf(leader)[^1].IsStop = true;
        Granted++;
        return true;
    }

    public int CellOf(int robot) => _schedule.PathOf(robot)[^1].Vertex;

    public int Sides(int cell) => _graph.Graph.Exits(cell).Length;

    public int? Beside(int cell, int side) => side < Sides(cell) ? _graph.Graph.Exits(cell)[side] : null;

    public bool MayMove(int robot, int from, int side)
    {
        int edge = _graph.FirstEdge(from) + side, to = _graph.Target(edge);
        var route = _routes[robot];
        return route.IsLoaded ? !_map.IsSlot[to] || to == route.Home : robot == _leader || _map.IsIdleEdge[edge];
    }

    // What a robot will carry, and want, after a stop that it has yet to make is not known.
    public bool IsFrozen(int cell, int occupant)
    {
        if (occupant == ReservationTable.Nobody || occupant == _leader) return _map.Shut[cell];
        return _routes[occupant].IsHeld || _routes[occupant].LegsPlanned > 0 || _drives.WorkEndOf(occupant) >= _drives.Now;
    }

    public int Remaining(int leader, int cell) =>
        _steps[cell] == Graph.Unreachable ? Graph.Unreachable : Route.StepCost * _steps[cell];

    public int Downhill(int leader, int cell)
    {
        foreach (int next in _graph.Graph.Exits(cell))
            if (_steps[next] < _steps[cell] && (_steps[next] == 0 || !_barriers[next])) return next;
        return cell;
    }

    /// <summary>Books as many of the moves from one on as make a straight run of one robot, and counts them.</summary>
    private int BookRun(int first)
    {
        var moves = _floor.Moves;
        int robot = moves[first].Robot, firstEdge = _graph.EdgeBetween(moves[first].From, moves[first].To), count = 0;
        var (free, heading) = _drives.LastRest(robot);
        double ready = free + _map.Times.Turn(heading, _graph.Heading(firstEdge)), depart = ready, driven = 0;
        for (int edge = firstEdge; edge != MetricGraph.NoEdge && first + count < moves.Count; edge = _graph.StraightOn(edge))
        {
            if (moves[first + count].Robot != robot || moves[first + count].To != _graph.Target(edge)) break;
            if (_schedule.VisitsTo(_graph.Target(edge)) is [.., var last])
                depart = Math.Max(depart, last.Release - _map.Times.ToBrakeFor(driven));
            driven += _graph.Length(edge);
            count++;
        }
        int[] edges = [.. moves.Skip(first).Take(count).Select(move => _graph.EdgeBetween(move.From, move.To))];
        _schedule.AppendRun(robot, edges, _map.Times, ready, depart);
        return count;
    }
}
