using Aisleway.Common;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.LocalSearch;

/// <summary>Spends what is left of a step's time on local search, on every thread, cooling as the time runs out.</summary>
internal sealed class AnytimeLocalSearch : ILocalSearch
{
    // On a floor that is nearly full, a chain wanders far before it closes a ring or finds a free cell.
    private const int MostSearches = 400;

    // As shares of a robot's mean loss, so that a jam is shaken hard and light traffic hardly at all.
    // A longer window holds more loss but no deeper traps, so it takes less.
    private const double FirstHeat = 0.7, LastHeat = 0.16;

    // Urgent robots have the last word, even in a step whose time is gone.
    private const int LastWork = 3000, LastRounds = 5;

    // Threads that share only a few robots would mostly find chains that clash.
    private const int RobotsPerThread = 20;

    private readonly ReservationTable[] _copies;
    private readonly ChainSearch[] _workers;
    private readonly PathChangeLog _log;
    private readonly StepTimer _timer;
    private readonly WorkerPool _pool = new();
    private readonly Action<int> _work;
    private readonly Route[] _routes;
    private readonly double _heatShare;
    private double _usedAtStart, _meanLoss;

    public AnytimeLocalSearch(ReservationTable reservations, Route[] routes, PlanningEffort effort)
    {
        _routes = routes;
        _timer = effort.Timer!;
        _log = new PathChangeLog(reservations.Window);
        _work = Work;
        _heatShare = routes[0].IsTurning ? Math.Pow(effort.ForesightFor(routes.Length), -2) : 1;
        int threads = Math.Min(effort.Threads, Math.Min(Environment.ProcessorCount, 1 + routes.Length / RobotsPerThread));
        _copies = [reservations, .. Enumerable.Range(1, threads - 1).Select(_ => reservations.Blank())];
        var sharedLog = threads > 1 ? _log : null;
        _workers = [.. _copies.Select((copy, index) =>
            new ChainSearch(copy, routes, new(effort.Seed, RandomStreams.FirstChainSearch + index), MostSearches, sharedLog))];
    }

    public void Improve(bool hasAmpleRobots)
    {
        double total = 0;
        for (int robot = 0; robot < _routes.Length; robot++) total += _routes[robot].Weight * _copies[0].Loss(robot);
        _usedAtStart = _timer.ShareUsed;
        _meanLoss = total / _routes.Length;
        do
        {
            _log.Clear();
            foreach (var copy in _copies.AsSpan(1)) copy.CopyFrom(_copies[0]);
            foreach (var worker in _workers) worker.Restart();
            _pool.Run(_workers.Length, _workers.Length, _work);
            _workers[0].CatchUp();
        }
        while (_timer.ShareUsed < 1 && !_log.HasRoomFor(ChainSearch.LongestChain));
    }

    private void Work(int index)
    {
        var worker = _workers[index];
        if (index > 0 && _timer.ShareUsed >= 1) return;
        worker.Confine(0, int.MaxValue);
        while (worker.HasDelayed && _log.HasRoomFor(ChainSearch.LongestChain))
        {
            double used = _timer.ShareUsed;
            if (used >= 1) break;
            double timeLeft = (1 - used) / (1 - _usedAtStart);
            worker.Anneal(heat: _heatShare * _meanLoss * double.Lerp(LastHeat, FirstHeat, timeLeft));
        }
        if (index == 0) worker.Improve(LastRounds, LastWork, onlyUrgent: true);
    }
}
