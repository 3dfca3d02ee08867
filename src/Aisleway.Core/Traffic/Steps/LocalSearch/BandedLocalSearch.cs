using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.LocalSearch;

/// <summary>
/// Shares a step's local search out over bands of rows. The bands depend on the floor and the fleet, not on the machine,
/// so any number of threads gives the same plan.
/// </summary>
internal sealed class BandedLocalSearch : ILocalSearch
{
    private const int Rounds = 5, MostSearches = 12, MostSearchesWhenTurning = 100;

    // In search states a step. The cap keeps the step of a very large fleet to a few milliseconds.
    private const int WorkPerRobot = 500, MostWork = 50_000;

    // The same for a fleet with time in hand. A small fleet's search costs too little to be worth the saving.
    private const int AmpleWorkPerRobot = 10, LeastAmpleWork = 2000, MostRobotsWithoutSaving = 100;

    // Below this, waking a second thread takes about as long as the work that it would do.
    private const int WorkWorthAThread = 25_000;
    private const int RobotsPerBand = 500, RowsPerBand = 48, MostBands = 4;

    // In rows. A robot whose path crosses a border belongs to no band, so the borders shift from step to step.
    private const int BorderShift = 12;

    private readonly Grid _grid;
    private readonly PlanningEffort _effort;
    private readonly ChainSearch[] _bands;
    private readonly WorkerPool _pool = new();
    private readonly Action<int> _confine, _improve;
    private readonly SeededRandom _random;
    private readonly long _workPerBand, _ampleWorkPerBand;
    private readonly int[] _firstRows;
    private long _lastWork, _totalWork;
    private bool _isSaving;

    public BandedLocalSearch(Grid grid, ReservationTable reservations, Route[] routes, PlanningEffort effort)
    {
        _grid = grid;
        _effort = effort;
        _random = new SeededRandom(effort.Seed, RandomStreams.BandBorders);
        int count = Math.Clamp(Math.Min(routes.Length / RobotsPerBand, grid.Height / RowsPerBand), 1, MostBands);
        // A ring can run through several bands.
        if (reservations.ForbidsRings) count = 1;
        int searches = routes[0].IsTurning ? MostSearchesWhenTurning : MostSearches;
        _bands = [.. Enumerable.Range(0, count).Select(band =>
            new ChainSearch(reservations, routes, new(effort.Seed, RandomStreams.FirstChainSearch + band), searches))];
        _firstRows = new int[count + 1];
        _workPerBand = Math.Min((long)WorkPerRobot * routes.Length, MostWork) * (routes[0].IsTurning ? 2 : 1) / count;
        bool maySave = !routes[0].IsTurning && routes.Length > MostRobotsWithoutSaving;
        _ampleWorkPerBand = maySave ? Math.Max(LeastAmpleWork, AmpleWorkPerRobot * routes.Length) / count : _workPerBand;
        _confine = Confine;
        _improve = Improve;
    }

    public void Improve(bool hasAmpleRobots)
    {
        _isSaving = hasAmpleRobots && _ampleWorkPerBand < _workPerBand;
        for (int band = 1; band < _bands.Length; band++)
            _firstRows[band] = band * _grid.Height / _bands.Length + _random.Next(2 * BorderShift + 1) - BorderShift;
        _firstRows[^1] = _grid.Height;
        int threads = _lastWork >= WorkWorthAThread ? _effort.Threads : 1;
        _pool.Run(_bands.Length, threads, _confine);
        _pool.Run(_bands.Length, threads, _improve);
        long total = 0;
        foreach (var band in _bands) total += band.Work;
        (_lastWork, _totalWork) = (total - _totalWork, total);
    }

    private void Confine(int band) => _bands[band].Confine(_firstRows[band] * _grid.Width, _firstRows[band + 1] * _grid.Width - 1);

    private void Improve(int band)
    {
        _bands[band].Improve(Rounds, _isSaving ? _ampleWorkPerBand : _workPerBand);
        if (_isSaving) _bands[band].Improve(Rounds, _ampleWorkPerBand, onlyUrgent: true);
    }
}
