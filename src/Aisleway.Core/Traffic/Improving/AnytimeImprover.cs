using Aisleway.Common;

namespace Aisleway.Traffic.Improving;

/// <summary>Spends what is left of a step's time on local search, on every thread, cooling as the time runs out.</summary>
internal sealed class AnytimeImprover : IImprover
{
    // On a floor that is nearly full, a chain wanders far before it closes a ring or finds a free cell.
    private const int MostSearches = 400;

    // As shares of a robot's mean loss, so that a jam is shaken hard and light traffic hardly at all.
    private const double FirstHeat = 0.6, LastHeat = 0.15;

    // Urgent robots have the last word, even in a step whose time is gone.
    private const int LastWork = 3000;

    private readonly ReservationTable[] _copies;
    private readonly ChainImprover[] _workers;
    private readonly Ledger _ledger;
    private readonly StepTimer _timer;
    private readonly WorkerPool _pool = new();
    private readonly Action<int> _work;
    private double _usedAtStart, _meanLoss;
    private readonly Route[] _routes;

    public AnytimeImprover(ReservationTable reservations, Route[] routes, PlanningEffort effort)
    {
        (_routes, _timer, _ledger, _work) = (routes, effort.Timer!, new(reservations.Window), Work);
        int threads = Math.Min(effort.Threads, Math.Min(Environment.ProcessorCount, 1 + routes.Length / 20));
        _copies = [reservations, .. Enumerable.Range(1, threads - 1).Select(_ => reservations.Blank())];
        _workers = [.. _copies.Select((copy, index) =>
            new ChainImprover(copy, routes, new(effort.Seed, 11 + index), MostSearches, threads > 1 ? _ledger : null))];
    }

    public void Improve()
    {
        double total = 0;
        for (int robot = 0; robot < _routes.Length; robot++) total += _routes[robot].Weight * _copies[0].Loss(robot);
        (_usedAtStart, _meanLoss) = (_timer.ShareUsed, total / _routes.Length);
        do
        {
            _ledger.Clear();
            foreach (var copy in _copies.AsSpan(1)) copy.CopyFrom(_copies[0]);
            foreach (var worker in _workers) worker.Restart();
            _pool.Run(_workers.Length, _workers.Length, _work);
            _workers[0].CatchUp();
        }
        while (_timer.ShareUsed < 1 && !_ledger.HasRoomFor(ChainImprover.LongestChain));
    }

    private void Work(int index)
    {
        var worker = _workers[index];
        if (index > 0 && _timer.ShareUsed >= 1) return;
        worker.Confine(0, int.MaxValue);
        for (double used; (used = _timer.ShareUsed) < 1 && worker.HasDelayed && _ledger.HasRoomFor(ChainImprover.LongestChain);)
            worker.Anneal(heat: _meanLoss * (LastHeat + (FirstHeat - LastHeat) * (1 - used) / (1 - _usedAtStart)));
        if (index == 0) worker.Improve(rounds: 5, LastWork, onlyUrgent: true);
    }
}
