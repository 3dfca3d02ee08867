using System.Runtime.InteropServices;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>
/// Breadth-first search over the robots' joint positions, a robot's move at a time, which keeps the states of least bound. If it
/// never has to drop one for want of room, it has tried every plan within the cost that it was given.
/// </summary>
internal sealed class BeamSearch(Decomposition parts) : IEqualityComparer<int>
{
    // In the unit of Decomposition.SweepWork.
    private const int WorkPerState = 8, WorkPerPair = 2;

    private readonly int _robots = parts.Kinds.Length;
    private readonly List<PairRegrets> _pairs = [];
    private readonly List<Move> _moves = [];
    private readonly List<int>[] _tolledCells = Array.ConvertAll(parts.Kinds, _ => new List<int>());
    private List<State> _states = [], _spareStates = [];

    // For each state, the robots' cells when its step began, and then their cells after it as far as they have moved.
    private short[] _cells = [], _spareCells = [];
    private double[] _bounds = [];
    private Dictionary<int, int>? _twins;

    /// <summary>The least bound of a state that the last search had no room for; infinite if there was none.</summary>
    public double LeastDropped { get; private set; }

    /// <summary>What the last search took.</summary>
    public long Work { get; private set; }

    /// <summary>The cheapest plan that it finds within a cost. The decomposition must have been evaluated.</summary>
    public int[][]? Run(int width, long mostCost)
    {
        Work = 0;
        LeastDropped = double.PositiveInfinity;
        _states = [new(Origin: 0, Cost: 0, parts.Bound)];
        _cells = [.. parts.Problem.Robots.Concat(parts.Problem.Robots).Select(robot => (short)robot.Start)];
        List<(short[] Cells, int[] Origins)> history = [];
        for (int step = 1; step < parts.Problem.Horizon; step++)
        {
            ListTolledCells(step);
            for (int robot = 0; robot < _robots; robot++)
            {
                _moves.Clear();
                _pairs.Clear();
                foreach (var member in parts.Members[robot]) _pairs.Add(new(member, step));
                for (int state = 0; state < _states.Count; state++) ListMoves(state, robot, step, mostCost);
                Work += (long)_states.Count * (WorkPerState + WorkPerPair * _pairs.Count);
                if (_moves.Count == 0) return null;
                TakeMoves(robot, step, width);
            }
            history.Add(EndStep());
        }
        return PlanOf(Enumerable.Range(0, _states.Count).MinBy(state => _states[state].Cost), history);
    }

    private Span<short> From(int state) => _cells.AsSpan(2 * state * _robots, _robots);

    private Span<short> To(int state) => _cells.AsSpan((2 * state + 1) * _robots, _robots);

    /// <summary>Gives each cell with a toll to the last robot that could take it. If it is then empty, the toll is lost.</summary>
    private void ListTolledCells(int step)
    {
        foreach (var cells in _tolledCells) cells.Clear();
        for (int cell = 0; cell < parts.Problem.Grid.Count; cell++)
        {
            if (parts.Tolls[step][cell] == 0) continue;
            int last = _robots - 1;
            while (last > 0 && parts.Layers[last][step].NodeOn(cell) == Layer.None) last--;
            _tolledCells[last].Add(cell);
        }
    }

    private void ListMoves(int state, int robot, int step, long mostCost)
    {
        ReadOnlySpan<short> from = From(state), to = To(state)[..robot];
        Layer before = parts.Layers[robot][step - 1], layer = parts.Layers[robot][step];
        var nodes = before.Later.Of(before.NodeOn(from[robot]));
        Span<double> regrets = stackalloc double[ApproachProblem.MostMoves];
        foreach (ref readonly var pair in CollectionsMarshal.AsSpan(_pairs)) pair.AddTo(from, to, nodes, regrets);
        double bound = _states[state].Bound;
        float[] tolls = parts.Tolls[step];
        foreach (int cell in _tolledCells[robot])
            if (!to.Contains((short)cell)) bound += tolls[cell];
        int follower = to.IndexOf(from[robot]);
        for (int index = 0; index < nodes.Length; index++)
        {
            int cell = layer.Cells[nodes[index]];
            double own = bound + regrets[index];
            if (tolls[cell] > 0 && _tolledCells[robot].Contains(cell)) own -= tolls[cell];
            if (own > mostCost || to.Contains((short)cell) || (follower >= 0 && from[follower] == cell)) continue;
            _moves.Add(new(state, cell, own));
        }
    }

    private void TakeMoves(int robot, int step, int width)
    {
        double cutOff = CutOff(width);
        int size = 2 * _robots, room = Math.Min(width, _moves.Count);
        if (_spareCells.Length < room * size) _spareCells = new short[2 * room * size];
        int tiesLeft = room;
        foreach (var move in _moves)
            if (move.Bound < cutOff) tiesLeft--;
        _spareStates.Clear();
        foreach (var (state, cell, bound) in _moves)
        {
            if (bound > cutOff || (bound == cutOff && tiesLeft-- <= 0))
            {
                LeastDropped = Math.Min(LeastDropped, bound);
                continue;
            }
            var cells = _spareCells.AsSpan(_spareStates.Count * size, size);
            _cells.AsSpan(state * size, size).CopyTo(cells);
            cells[_robots + robot] = (short)cell;
            _spareStates.Add(new(_states[state].Origin, _states[state].Cost + parts.Price(robot, cell, step), bound));
        }
        (_cells, _spareCells) = (_spareCells, _cells);
        (_states, _spareStates) = (_spareStates, _states);
    }

    /// <summary>The bound of the last move for which there is room.</summary>
    private double CutOff(int width)
    {
        if (_moves.Count <= width) return double.PositiveInfinity;
        if (_bounds.Length < _moves.Count) _bounds = new double[2 * _moves.Count];
        var bounds = _bounds.AsSpan(0, _moves.Count);
        for (int index = 0; index < bounds.Length; index++) bounds[index] = _moves[index].Bound;
        return Select(bounds, width - 1);
    }

    /// <summary>The value that sorting would put at an index, by quickselect.</summary>
    private static double Select(Span<double> values, int index)
    {
        while (true)
        {
            double pivot = values[values.Length / 2];
            int below = 0, above = 0;
            foreach (double value in values)
            {
                below += value < pivot ? 1 : 0;
                above += value > pivot ? 1 : 0;
            }
            bool isBelow = index < below;
            if (!isBelow && index < values.Length - above) return pivot;
            if (!isBelow) index -= values.Length - above;
            int kept = 0;
            foreach (double value in values)
            {
                values[kept] = value;
                kept += (isBelow ? value < pivot : value > pivot) ? 1 : 0;
            }
            values = values[..kept];
        }
    }

    /// <summary>Keeps the cheapest of the states that have the same kinds of robot on the same cells, and records them.</summary>
    private (short[] Cells, int[] Origins) EndStep()
    {
        _twins ??= new(comparer: this);
        _twins.Clear();
        int kept = 0;
        for (int state = 0; state < _states.Count; state++)
        {
            // A state is looked up from the place that it will have if it is the first of its like.
            To(state).CopyTo(To(kept));
            ref int twin = ref CollectionsMarshal.GetValueRefOrAddDefault(_twins, kept, out bool isKnown);
            if (!isKnown) twin = kept++;
            else if (_states[twin].Cost <= _states[state].Cost) continue;
            _states[twin] = _states[state];
            To(state).CopyTo(To(twin));
        }
        CollectionsMarshal.SetCount(_states, kept);
        var (cells, origins) = (new short[kept * _robots], new int[kept]);
        for (int state = 0; state < kept; state++)
        {
            To(state).CopyTo(From(state));
            To(state).CopyTo(cells.AsSpan(state * _robots));
            origins[state] = _states[state].Origin;
            _states[state] = _states[state] with { Origin = state };
        }
        return (cells, origins);
    }

    int IEqualityComparer<int>.GetHashCode(int state)
    {
        var cells = To(state);
        int hash = 0;
        for (int robot = 0; robot < _robots; robot++) hash += HashCode.Combine(parts.Kinds[robot], cells[robot]);
        return hash;
    }

    bool IEqualityComparer<int>.Equals(int first, int second)
    {
        ReadOnlySpan<short> cells = To(first), others = To(second);
        for (int robot = 0; robot < _robots; robot++)
        {
            int twin = others.IndexOf(cells[robot]);
            if (twin < 0 || parts.Kinds[twin] != parts.Kinds[robot]) return false;
        }
        return true;
    }

    private int[][] PlanOf(int state, List<(short[] Cells, int[] Origins)> history)
    {
        int[][] plan = parts.Problem.Standstill();
        for (int step = history.Count; step >= 1; step--)
        {
            var (cells, origins) = history[step - 1];
            for (int robot = 0; robot < _robots; robot++) plan[robot][step] = cells[state * _robots + robot];
            state = origins[state];
        }
        return plan;
    }

    /// <param name="Origin">The state at the end of the last step that it comes from.</param>
    /// <param name="Cost">What has been paid since the start.</param>
    /// <param name="Bound">No plan through it costs less.</param>
    private readonly record struct State(int Origin, int Cost, double Bound);

    private readonly record struct Move(int State, int Cell, double Bound);
}
