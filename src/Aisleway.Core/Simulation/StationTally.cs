using Aisleway.Dispatch;

namespace Aisleway.Simulation;

/// <summary>Keeps each station's picks, busy time and queue.</summary>
internal sealed class StationTally(Layout layout)
{
    // A loaded robot this near its station counts as queueing there.
    private const int QueueRange = 3;

    private readonly Dictionary<int, Totals> _stations = layout.StationCells.ToDictionary(cell => cell, _ => new Totals());
    private readonly List<Totals> _queuedAt = [];
    private int _steps;

    public void CountPickTime(int station, int steps) => _stations[station].BusySteps += steps + 1;

    public void CountPick(int station) => _stations[station].Picks++;

    public void CountStep(Desk desk)
    {
        _steps++;
        foreach (var job in desk.Jobs)
        {
            if (job is not { State: TaskState.Delivering }
                || layout.Grid.Manhattan(desk.RobotCells[job.Robot], job.Station) > QueueRange)
                continue;
            var station = _stations[job.Station];
            (station.QueueSteps, station.LongestQueue) = (station.QueueSteps + 1, Math.Max(station.LongestQueue, ++station.Queue));
            _queuedAt.Add(station);
        }
        foreach (var station in _queuedAt) station.Queue = 0;
        _queuedAt.Clear();
    }

    public StationSummary[] Summarise() => [.. _stations.Select(station => new StationSummary
    {
        X = layout.Grid.Locate(station.Key).X,
        Y = layout.Grid.Locate(station.Key).Y,
        Picks = station.Value.Picks,
        IdleShare = Math.Max(0, 1 - (double)station.Value.BusySteps / Math.Max(1, _steps)),
        QueueMean = (double)station.Value.QueueSteps / Math.Max(1, _steps),
        QueueMost = station.Value.LongestQueue,
    })];

    private sealed class Totals
    {
        public int Picks { get; set; }

        public long BusySteps { get; set; }

        public long QueueSteps { get; set; }

        public int Queue { get; set; }

        public int LongestQueue { get; set; }
    }
}
