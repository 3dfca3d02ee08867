using Aisleway.Model;

namespace Aisleway.Simulation.Figures;

/// <summary>Keeps each station's picks, work and queue.</summary>
internal sealed class StationFigures(Floor floor)
{
    // A loaded robot this near its station counts as queueing there.
    private const int QueueRange = 3;

    private readonly Dictionary<int, Counts> _stations = floor.StationCells.ToDictionary(vertex => vertex, _ => new Counts());
    private readonly List<Counts> _queuedAt = [];
    private int _steps;

    /// <summary>Whether a vertex is a pick station.</summary>
    public bool Has(int station) => _stations.ContainsKey(station);

    public void CountWork(int station, double steps) => _stations[station].WorkSteps += steps;

    public void CountPick(int station) => _stations[station].Picks++;

    public void CountQueues(RobotStates robots)
    {
        _steps++;
        foreach (int robot in robots.Engaged)
        {
            if (robots.Trips[robot] is not { Stage: TripStage.Delivering, Destination: var goal }) continue;
            if (floor.Roadmap.Manhattan(robots.Positions[robot], goal) > QueueRange) continue;
            if (!_stations.TryGetValue(goal, out var station)) continue;
            station.Queue++;
            station.QueueSteps++;
            station.LongestQueue = Math.Max(station.LongestQueue, station.Queue);
            _queuedAt.Add(station);
        }
        foreach (var station in _queuedAt) station.Queue = 0;
        _queuedAt.Clear();
    }

    public StationSummary[] Summarise(Func<int, double> openSteps) => [.. _stations.Select(station => new StationSummary
    {
        X = floor.Roadmap.CellOf(station.Key).X,
        Y = floor.Roadmap.CellOf(station.Key).Y,
        Level = floor.Roadmap.CellOf(station.Key).Level,
        Name = floor.Roadmap.CellOf(station.Key).Name,
        Picks = station.Value.Picks,
        IdleShare = Math.Max(0, 1 - station.Value.WorkSteps / Math.Max(1, openSteps(station.Key))),
        QueueMean = (double)station.Value.QueueSteps / Math.Max(1, _steps),
        QueueMost = station.Value.LongestQueue,
    })];

    private sealed class Counts
    {
        public int Picks { get; set; }

        public double WorkSteps { get; set; }

        public long QueueSteps { get; set; }

        public int Queue { get; set; }

        public int LongestQueue { get; set; }
    }
}
