using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>How long picks take: as the task says, or else its station, or else as drawn; and never less than the least.</summary>
internal sealed class Pickers(int least, Dictionary<int, int> byStation, Distribution? drawn, long seed)
{
    public int Least => least;

    /// <summary>What dispatch and planning count on. Nobody knows a drawn time before the pick begins.</summary>
    public int Expected(int? ofTask, int station) =>
        ofTask ?? (byStation.TryGetValue(station, out int steps) ? steps : Math.Max(least, (int)Math.Round(drawn?.Mean ?? 0)));

    public int Actual(Job job)
    {
        if (drawn is null || job.OwnPickTime is not null || byStation.ContainsKey(job.Station))
            return Expected(job.OwnPickTime, job.Station);
        // Drawing by id gives a task the same time under every planner, and after a restart.
        return Math.Max(
            least, drawn.Draw(new SeededRandom(job.Id.Aggregate(seed, (hash, letter) => hash * 1_000_003 + letter), stream: 5)));
    }
}
