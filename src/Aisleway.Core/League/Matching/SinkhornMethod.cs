namespace Aisleway.League.Matching;

/// <summary>
/// Prices the destinations of a transport problem so that sources, each choosing by cost and price, share them out as they are
/// demanded. This is Sinkhorn's scaling (Cuturi 2013), kept running while supply and demand change.
/// </summary>
internal sealed class SinkhornMethod
{
    // Below 1, demand need not be met exactly, which keeps the prices bounded (Chizat et al. 2018).
    private const double Strictness = 0.998;

    // A cost of more blurs than this would have a weight too small for a double to carry through the products.
    private const float MostBlurs = 200;

    private readonly double[][] _weights;
    private readonly double[] _appeal, _pull, _arrivals;
    private readonly float _blur;

    /// <param name="costs">For each source, the costs to all destinations, which are as many.</param>
    /// <param name="blur">The difference in cost that a source hardly tells apart.</param>
    public SinkhornMethod(float[][] costs, float blur)
    {
        _blur = Math.Max(blur, costs.Max(row => row.Max()) / MostBlurs);
        _weights = Array.ConvertAll(costs, row => Array.ConvertAll(row, cost => Math.Exp(-Math.Max(1, cost / _blur))));
        _appeal = [.. costs.Select(_ => 1.0)];
        _pull = new double[costs.Length];
        _arrivals = new double[costs.Length];
    }

    /// <summary>Only differences between prices have a meaning.</summary>
    public float PriceOf(int destination) => (float)(-_blur * Math.Log(_appeal[destination]));

    /// <summary>Moves the prices towards a balance of supply and demand, which are shares above 0.</summary>
    public void RunRound(double[] supply, double[] demand)
    {
        for (int to = 0; to < demand.Length; to++) _pull[to] = _appeal[to] * demand[to];
        Array.Clear(_arrivals);
        for (int from = 0; from < supply.Length; from++) ShareOut(supply[from], _weights[from]);
        for (int to = 0; to < demand.Length; to++) _appeal[to] = Math.Pow(_arrivals[to], -Strictness);
    }

    private void ShareOut(double supply, double[] weights)
    {
        double pull = 0;
        for (int to = 0; to < weights.Length; to++) pull += weights[to] * _pull[to];
        double share = supply / pull;
        for (int to = 0; to < weights.Length; to++) _arrivals[to] += share * weights[to];
    }
}
