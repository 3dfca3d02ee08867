using Aisleway.Common;

namespace Aisleway.Model;

/// <summary>How long picks take: as the task says, or else its station, or else as drawn; and never less than the least.</summary>
internal sealed class PickTimes(double least, Dictionary<int, double> byStation, Distribution? drawn, long seed)
{
    private const int HashFactor = 1_000_003;

    public float Least => (float)least;

    /// <summary>What dispatch and planning count on. Nobody knows a drawn time before the pick begins.</summary>
    public float Expected(int station) => (float)Usual(station);

    public float Expected(Demand demand) => (float)(demand.OwnPickTime ?? Usual(demand.Station));

    /// <summary>For a visit, this leaves out the time for its units.</summary>
    public double Actual(Demand demand)
    {
        if (demand is { IsVisit: false, OwnPickTime: { } own }) return own;
        if (drawn is null || byStation.ContainsKey(demand.Station)) return Usual(demand.Station);
        // Drawing by id gives a task the same time under every planner, and after a restart.
        long ownSeed = demand.Id.Aggregate(seed, (hash, letter) => hash * HashFactor + letter);
        return Math.Max(least, drawn.Draw(new SeededRandom(ownSeed, RandomStreams.PickTimes)));
    }

    private double Usual(int station) => byStation.TryGetValue(station, out double own) ? own : Math.Max(least, drawn?.Mean ?? 0);
}
