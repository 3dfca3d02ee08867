using Aisleway.Floors.Graphs;
using Aisleway.League.Rules;

namespace Aisleway.League.Matching;

/// <summary>
/// What it costs the other robots, in moves, that one takes a task which begins in a certain sector. If each took its nearest,
/// the tasks near where robots come free would run out, and the last robots would have to cross the floor. So sectors are priced
/// as in the cheapest transport of robots from where tasks end to where they begin.
/// </summary>
internal sealed class PickupPrices(TaskPool pool, SectorWays ways)
{
    private const int RoundsPerStep = 5;

    // Prices are a little too steep, since they take no account of which robots happen to be free.
    private const float Trust = 0.9f;

    // A sector counts this many tasks before any is seen, so that none is without supply or demand.
    private const double FirstTasks = 0.5;

    // The share of the demand that is the tasks waiting now. The rest is where tasks have begun so far, as new ones will.
    private const double ShareOfWaiting = 0.5;

    private readonly Sectors _sectors = ways.Sectors;
    private readonly SinkhornMethod _transport = new(ways.From, blur: Math.Max(1, ways.Sectors.Radius / 2f));
    private readonly double[] _starts = [.. Enumerable.Repeat(FirstTasks, ways.Sectors.Count)];
    private readonly double[] _ends = [.. Enumerable.Repeat(FirstTasks, ways.Sectors.Count)];
    private readonly float[] _prices = new float[ways.Sectors.Count];
    private int _tasksCounted;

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
        for (; _tasksCounted < pool.Revealed.Count; _tasksCounted++)
        {
            int[] errands = pool.Revealed[_tasksCounted].Errands;
            _starts[_sectors.Of(errands[0])]++;
            _ends[_sectors.Of(errands[^1])]++;
        }
    }

    private double[] Demand()
    {
        var waiting = new double[_sectors.Count];
        foreach (var task in pool.Free) waiting[_sectors.Of(task.Errands[0])]++;
        if (waiting.Sum() == 0) return Shares(_starts);
        return [.. Shares(_starts).Zip(Shares(waiting), (usual, now) => double.Lerp(usual, now, ShareOfWaiting))];
    }

    private static double[] Shares(double[] counts)
    {
        double total = counts.Sum();
        return Array.ConvertAll(counts, count => count / total);
    }
}
