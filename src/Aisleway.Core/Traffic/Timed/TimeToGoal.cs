using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// Estimates the seconds to a goal on an empty floor, from rest at the end of each edge. Every run costs its length at top
/// speed and a fixed time for speeding up and braking, and every turn its true time.
/// </summary>
internal sealed class TimeToGoal(TimedMap map)
{
    private const long MemoryCap = 300 << 20;

    // The fixed time is that of a run over this many of the shortest edges. Slow starters lose more on longer runs.
    private const int TypicalRun = 3;

    // The search weighs the estimate up by its toll on motion, which lane tolls do not pay.
    private const double TollShare = 1 / (1 + RunSearch.MotionToll);

    private readonly MetricGraph _graph = map.Graph;
    private readonly DriveTimes _times = map.Times;
    private readonly double _runTime = map.Times.Run(TypicalRun * map.Graph.ShortestEdge)
        - TypicalRun * map.Graph.ShortestEdge / map.Times.TopSpeed;

    private readonly Dictionary<(int Goal, bool Loaded), float[]> _tables = [];
    private readonly Queue<(int Goal, bool Loaded)> _oldestFirst = new();
    private readonly PriorityQueue<int, float> _open = new();
    private float[]? _rolling;

    public float[]? Known(int goal, bool loaded) => _tables.GetValueOrDefault((goal, loaded));

    /// <summary>The estimate for every edge, round walls and shelves; infinite where there is no way.</summary>
    public float[] Table(int goal, bool loaded)
    {
        if (Known(goal, loaded) is { } known) return known;
        if (_tables.Count >= Math.Max(Route.MostLegs, MemoryCap / (sizeof(float) * (_graph.EdgeCount + 1L))))
            _tables.Remove(_oldestFirst.Dequeue());
        _oldestFirst.Enqueue((goal, loaded));
        _tables[(goal, loaded)] = Build(goal, loaded);
        return _tables[(goal, loaded)];
    }

    public void Forget()
    {
        _tables.Clear();
        _oldestFirst.Clear();
    }

    /// <summary>On a grid: the estimate with only what is next to the goal in the way, which needs no table.</summary>
    public double InTheOpen(int edge, int goal, bool loaded)
    {
        if (!loaded || !map.IsSlot[goal] || _graph.Target(edge) == goal) return InTheOpen(edge, goal);
        double least = double.PositiveInfinity;
        foreach (int last in _graph.EdgesInto(goal))
        {
            int aisle = _graph.Source(last);
            if (map.IsSlot[aisle]) continue;
            double turn = aisle == _graph.Target(edge) ? _times.Turn(_graph.Heading(edge), _graph.Heading(last)) : _times.Turn(90);
            least = Math.Min(least, InTheOpen(edge, aisle) + turn + _times.Run(_graph.Length(last)));
        }
        return least;
    }

    private double InTheOpen(int edge, int goal)
    {
        var (from, to) = (_graph.Points[_graph.Target(edge)], _graph.Points[goal]);
        var (across, down) = (to.X - from.X, to.Y - from.Y);
        if (across == 0 && down == 0) return 0;

        double heading = _graph.Heading(edge), driving = (Math.Abs(across) + Math.Abs(down)) / _times.TopSpeed + _runTime;
        double turnAcross = _times.Turn(heading, across > 0 ? 0 : 180), turnDown = _times.Turn(heading, down > 0 ? 90 : 270);
        if (down == 0) return driving + turnAcross;
        if (across == 0) return driving + turnDown;
        return driving + Math.Min(turnAcross, turnDown) + _times.Turn(90) + _runTime;
    }

    private double RunTimeOn(int edge) => map.EdgeTimes?[edge] is { } times
        ? times.Run(_graph.Length(edge)) - _graph.Length(edge) / times.TopSpeed
        : _runTime;

    // Dijkstra's algorithm over edges, backwards from the goal.
    private float[] Build(int goal, bool loaded)
    {
        var resting = new float[_graph.EdgeCount];
        var rolling = _rolling ??= new float[_graph.EdgeCount];
        Array.Fill(resting, float.PositiveInfinity);
        Array.Fill(rolling, float.PositiveInfinity);
        foreach (int edge in _graph.EdgesInto(goal))
        {
            if (!map.IsOpen(edge, loaded)) continue;
            resting[edge] = 0;
            rolling[edge] = 0;
            if (!(loaded && map.IsSlot[_graph.Source(edge)])) _open.Enqueue(edge, 0);
        }
        while (_open.TryDequeue(out int edge, out float time))
        {
            int vertex = _graph.Source(edge);
            if (time > rolling[edge]) continue;
            double onwards = time + _graph.Length(edge) / map.TimesOn(edge).TopSpeed + TollShare * map.LaneTolls[edge];
            // The toll is paid on the way in, so it counts for the edges before those that end here.
            if (map.NoParking[_graph.Target(edge)] && _graph.Target(edge) != goal) onwards += TimedMap.PassingToll;
            double withStart = onwards + RunTimeOn(edge);
            foreach (int entry in _graph.EdgesInto(vertex))
            {
                bool mayGain = (float)onwards < rolling[entry] || (float)withStart < resting[entry];
                if (!mayGain || !map.IsOpen(entry, loaded)) continue;
                float fromRest = (float)(withStart + _times.Turn(_graph.EndHeading(entry), _graph.Heading(edge)));
                float inMotion = _graph.RollsInto(entry, edge) ? (float)onwards : fromRest;
                resting[entry] = Math.Min(resting[entry], fromRest);
                if (inMotion >= rolling[entry]) continue;
                rolling[entry] = inMotion;
                if (!(loaded && map.IsSlot[_graph.Source(entry)])) _open.Enqueue(entry, inMotion);
            }
        }
        return resting;
    }
}
