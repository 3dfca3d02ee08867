using Aisleway.Floors.Graphs;
using Aisleway.League.Rules;

namespace Aisleway.League.Matching;

/// <summary>
/// What it costs the other robots, in moves, that one takes a task which begins in a certain sector. If each took its nearest,
/// the tasks near where robots come free would run out, and the last robots would have to cross the floor. So sectors are priced
/// as in the cheapest transport of robots from where tasks end to where they begin.
/// </summary>
internal sealed class PickupPrices
{
    private const int RoundsPerStep = 5;

    // Prices are a little too steep, since they take no account of which robots happen to be free.
    private const float Trust = 0.9f;

    // A sector counts this many tasks before any is seen, so that none is without supply or demand.
    private const double FirstTasks = 0.5;

    // The share of the demand that is the tasks waiting now. The rest is where tasks have begun so far, as new ones will.
    private const double ShareOfWaiting = 0.5;

    private readonly TaskPool _pool;
    private readonly Sectors _sectors;
    private readonly SinkhornMethod _transport;
    private readonly double[] _starts, _ends;
    private readonly float[] _prices;
    private int _tasksCounted;

    public PickupPrices(TaskPool pool, SectorWays ways)
    {
        _pool = pool;
        _sectors = ways.Sectors;
        _transport = new(ways.From, blur: Math.Max(1, _sectors.Radius / 2f));
        _starts = [.. Enumerable.Repeat(FirstTasks, _sectors.Count)];
        _ends = [.. _starts];
        _prices = new float[_sectors.Count];
    }

    public float At(int cell) => _prices[_sectors.Of(cell)];

    /// <summary>Follows the pool for one step.</summary>
    public void Update()
    {
        CountNewTasks();
        double[] supply = Shares(_ends), demand = Demand();
        for (int round = 0; round < RoundsPerStep; round++) _transport.RunRound(supply, demand);
        for (int sector = 0; sector < _prices.Length; sector++) _prices[sector] = Trust * _transport.PriceOf(sector);
    }

    private void CountNewTasks()
    {
        for (; _tasksCounted < _pool.Revealed.Count; _tasksCounted++)
        {
            int[] errands = _pool.Revealed[_tasksCounted].Errands;
            _starts[_sectors.Of(errands[0])]++;
            _ends[_sectors.Of(errands[^1])]++;
        }
    }

    private double[] Demand()
    {
        var waiting = new double[_sectors.Count];
        foreach (var task in _pool.Free) waiting[_sectors.Of(task.Errands[0])]++;
        if (waiting.Sum() == 0) return Shares(_starts);
        return [.. Shares(_starts).Zip(Shares(waiting), (usual, now) => double.Lerp(usual, now, ShareOfWaiting))];
    }

    private static double[] Shares(double[] counts)
    {
        double total = counts.Sum();
        return Array.ConvertAll(counts, count => count / total);
    }
}
