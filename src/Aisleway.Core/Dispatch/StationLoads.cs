using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>For each station, the stops that trips have yet to make there.</summary>
internal sealed class StationLoads(int vertices, PickTimes pickTimes)
{
    private readonly int[] _stops = new int[vertices];
    private readonly double[] _pickSteps = new double[vertices];

    public int StopsAt(int station) => _stops[station];

    /// <summary>How long a pick is expected to take there, on average over those stops if there are any.</summary>
    public float MeanPickTime(int station) =>
        _stops[station] > 0 ? (float)_pickSteps[station] / _stops[station] : pickTimes.Expected(station);

    public float PickTimeOf(Demand demand) => pickTimes.Expected(demand);

    public void Expect(Demand demand) => Count(demand, +1);

    public void Forget(Demand demand) => Count(demand, -1);

    private void Count(Demand demand, int change)
    {
        _stops[demand.Station] += change;
        _pickSteps[demand.Station] += change * pickTimes.Expected(demand);
    }
}
