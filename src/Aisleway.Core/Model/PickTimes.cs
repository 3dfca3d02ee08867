using Aisleway.Common;

namespace Aisleway.Model;

/// <summary>How long picks take: as the task says, or else its station, or else as drawn; and never less than the least.</summary>
internal sealed class PickTimes(int least, Dictionary<int, int> byStation, Distribution? drawn, long seed)
{
    private const int HashFactor = 1_000_003;

    public int Least => least;

    /// <summary>What dispatch and planning count on. Nobody knows a drawn time before the pick begins.</summary>
    public int Expected(int station) =>
        byStation.TryGetValue(station, out int steps) ? steps : Math.Max(least, (int)Math.Round(drawn?.Mean ?? 0));

    public int Expected(Demand demand) => demand.OwnPickTime ?? Expected(demand.Station);

    /// <summary>For a visit, this leaves out the time for its units.</summary>
    public int Actual(Demand demand)
    {
        if (demand is { IsVisit: false, OwnPickTime: { } own }) return own;
        if (drawn is null || byStation.ContainsKey(demand.Station)) return Expected(demand.Station);
        // Drawing by id gives a task the same time under every planner, and after a restart.
        long ownSeed = demand.Id.Aggregate(seed, (hash, letter) => hash * HashFactor + letter);
        return Math.Max(least, drawn.Draw(new SeededRandom(ownSeed, RandomStreams.PickTimes)));
    }
}
