namespace Aisleway.Common;

/// <summary>The costs of an assignment problem, worked out on demand so that no matrix is stored.</summary>
internal interface IAssignmentCosts
{
    long Cost(int row, int column);
}

/// <summary>The Hungarian method in its shortest-augmenting-path form (Jonker and Volgenant, 1987).</summary>
internal sealed class HungarianMethod
{
    private const int Unmatched = -1;

    private long[] _prices = [], _distances = [];
    private int[] _rowOf = [], _columnOf = [], _reachedFrom = [], _unsettledFirst = [];

    /// <summary>Gives each row a column of its own at the least total cost. There must be no more rows than columns.</summary>
    /// <returns>The column of each row.</returns>
    public ReadOnlySpan<int> Solve<TCosts>(int rows, int columns, TCosts costs) where TCosts : struct, IAssignmentCosts
    {
        if (_prices.Length < columns)
        {
            int size = 2 * columns;
            _prices = new long[size];
            _distances = new long[size];
            _rowOf = new int[size];
            _columnOf = new int[size];
            _reachedFrom = new int[size];
            _unsettledFirst = new int[size];
        }
        _prices.AsSpan(0, columns).Clear();
        _rowOf.AsSpan(0, columns).Fill(Unmatched);
        for (int row = 0; row < rows; row++) Augment(row, FindFreeColumn(row, columns, costs));
        return _columnOf.AsSpan(0, rows);
    }

    private int FindFreeColumn<TCosts>(int row, int columns, TCosts costs) where TCosts : struct, IAssignmentCosts
    {
        for (int column = 0; column < columns; column++)
        {
            _distances[column] = long.MaxValue;
            _unsettledFirst[column] = column;
        }
        int unsettled = columns, nearest;
        long toRow = 0;
        while (true)
        {
            int place = RelaxAndFindNearest(row, toRow, unsettled, costs);
            nearest = _unsettledFirst[place];
            unsettled--;
            (_unsettledFirst[place], _unsettledFirst[unsettled]) = (_unsettledFirst[unsettled], nearest);
            row = _rowOf[nearest];
            if (row == Unmatched) break;
            toRow = _distances[nearest] - costs.Cost(row, nearest) + _prices[nearest];
        }
        foreach (int column in _unsettledFirst.AsSpan(unsettled..columns))
            _prices[column] += _distances[column] - _distances[nearest];
        return nearest;
    }

    private int RelaxAndFindNearest<TCosts>(int row, long toRow, int unsettled, TCosts costs)
        where TCosts : struct, IAssignmentCosts
    {
        int best = 0;
        long least = long.MaxValue;
        for (int place = 0; place < unsettled; place++)
        {
            int column = _unsettledFirst[place];
            long distance = toRow + costs.Cost(row, column) - _prices[column];
            if (distance < _distances[column])
            {
                _distances[column] = distance;
                _reachedFrom[column] = row;
            }
            // Grids are full of ties, and a free column ends the search.
            if (_distances[column] < least || (_distances[column] == least && _rowOf[column] == Unmatched))
                (best, least) = (place, _distances[column]);
        }
        return best;
    }

    private void Augment(int newRow, int column)
    {
        int row = Unmatched;
        while (row != newRow)
        {
            row = _reachedFrom[column];
            _rowOf[column] = row;
            (_columnOf[row], column) = (column, _columnOf[row]);
        }
    }
}
