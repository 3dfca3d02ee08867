using System.Runtime.InteropServices;
using Aisleway.Topology;

namespace Aisleway.Dispatch;

/// <summary>
/// The default dispatcher. Within a priority it weighs the true distance to a shelf against the work that the shelf still
/// has and the queue at its station. A robot that falls idle may take over a fetch, and no task is passed by for ever.
/// </summary>
internal sealed class AutoDispatcher(Desk desk, Outlook outlook, int aisleCells) : IDispatcher
{
    // A task is overdue after this many later ones have started ahead of it, and time to cross the floor this often.
    private const int OvertakesAllowed = 8, CrossingsAllowed = 4;

    // The limit keeps a task from changing hands for ever; the least saving, from doing so for nothing.
    private const int MostTakeovers = 4;
    private const int LeastSaving = 3;

    // A shelf whose tasks fill this share of the time left cannot wait for a convenient robot or a free station.
    private const float CriticalShare = 0.7f;

    // A floor is crowded with busy robots on this share of its aisles, if they are also this many times those needed.
    private const float CrowdedDensity = 0.1f, AmpleRobots = 1.45f;
    private const int NeverCrowded = 16;

    private readonly Grid _grid = desk.Geography.Grid;
    private readonly StationLoads _stations = new(desk);
    private readonly List<Offer> _offers = [];
    private readonly List<int> _robots = [];
    private readonly bool[] _wasLeftIdle = new bool[desk.Jobs.Length];
    private readonly float[] _stationPrices = new float[desk.Geography.Grid.Count];
    private int _overtakes;
    private bool _allStationsFull;

    // Past a certain density more robots only make jams, so those that could not bring the end forward stay parked.
    private bool IsCrowded => desk.BusyCount
        > Math.Max(NeverCrowded + CrowdedDensity * aisleCells, AmpleRobots * outlook.RobotsNeeded);

    public void Match(int now)
    {
        _stations.Update(outlook.Horizon);
        foreach (int station in desk.Geography.Stations) Reprice(station);
        _allStationsFull = _stations.AreAllFull();
        ServeOverdue(now);
        KeepCriticalShelves();
        TakeOverFetches();
        for (long? served = null; desk.Idle.Count > 0 && ListOffersAfter(served) is { } priority; served = priority)
        {
            // Whichever side is scarce does the choosing. Shelves that have no time to lose always choose.
            SendNearestRobots(onlyCritical: _offers.Count > desk.Idle.Count);
            LetRobotsChoose();
        }
        Array.Clear(_wasLeftIdle);
        foreach (int robot in desk.Idle.Members) _wasLeftIdle[robot] = true;
    }

    private void ServeOverdue(int now)
    {
        if (_overtakes < OvertakesAllowed || desk.OldestWaiting() is not { } oldest || !desk.Offers.Contains(oldest.Shelf)) return;
        if (now - oldest.Release >= CrossingsAllowed * (_grid.Width + _grid.Height) && NearestIdleRobot(oldest.Shelf) is { } robot)
            Assign(robot, oldest);
    }

    // A robot that has just put such a shelf back would otherwise be called away, and the shelf would wait for another.
    private void KeepCriticalShelves()
    {
        foreach (int robot in IdleRobots())
        {
            if (!desk.Offers.Contains(desk.RobotCells[robot])) continue;
            var queue = desk.QueueOf(desk.RobotCells[robot]);
            if (IsCritical(queue) && NextJob(queue) is { } job && !IsOutranked(job) && desk.MayFetch(robot, job.Shelf))
                Assign(robot, job);
        }
    }

    private bool IsOutranked(Job job)
    {
        foreach (int shelf in desk.Offers.Members)
            if (desk.QueueOf(shelf).Waiting[0].Priority < job.Priority) return true;
        return false;
    }

    private void TakeOverFetches()
    {
        foreach (int robot in IdleRobots())
        {
            if (_wasLeftIdle[robot]) continue;
            Job? best = null;
            int bestSaving = LeastSaving - 1;
            foreach (int rival in desk.Fetching.Members)
            {
                var job = desk.Jobs[rival]!;
                int saving = Saving(robot, rival, job.Shelf, bestSaving);
                if (saving > bestSaving && job.Takeovers < MostTakeovers && desk.MayTakeOver(robot, job))
                    (best, bestSaving) = (job, saving);
            }
            if (best is not null) desk.TakeOver(robot, best);
        }
    }

    /// <summary>The rival's distance less twice the robot's: the rival then needs a new task, and has to drive to that.</summary>
    private int Saving(int robot, int rival, int shelf, int toBeat)
    {
        int from = desk.RobotCells[robot], rivalFrom = desk.RobotCells[rival];
        if (_grid.Manhattan(rivalFrom, shelf) - 2 * _grid.Manhattan(from, shelf) <= toBeat || !desk.MayGo(robot, shelf)) return 0;
        int theirs = desk.Geography.UnloadedDistance(rivalFrom, shelf);
        return theirs - 2 * desk.Geography.UnloadedDistance(from, shelf, limit: theirs / 2);
    }

    /// <summary>Lists the offers of the best priority after the one given, and returns that priority.</summary>
    private long? ListOffersAfter(long? served)
    {
        _offers.Clear();
        long? best = null;
        foreach (int shelf in desk.Offers.Members)
        {
            var queue = desk.QueueOf(shelf);
            if (IsCrowded && !IsCritical(queue)) continue;
            if (NextJob(queue) is not { } job || job.Priority <= served || job.Priority > best) continue;
            if (job.Priority < best) _offers.Clear();
            best = job.Priority;
            float share = Math.Min(1, queue.WaitingWork / outlook.Horizon);
            // Long work goes first, the more so as time runs out, so that the run does not end on a few stragglers.
            float pull = queue.WaitingWork * (0.05f + 0.3f * share * share) + queue.Pull;
            _offers.Add(new(shelf, _grid.Locate(shelf), job.Station, pull, IsCritical(queue)));
        }
        return best;
    }

    /// <summary>Of a shelf's first tasks, the one with the cheapest station; none if their stations are full.</summary>
    private Job? NextJob(ShelfQueue queue)
    {
        Job? best = null;
        var waiting = CollectionsMarshal.AsSpan(queue.Waiting);
        bool cannotWait = IsCritical(queue) && waiting.Length > 1;
        foreach (var job in waiting[..Math.Min(waiting.Length, ShelfQueue.Lookahead)])
        {
            if (job.Priority != waiting[0].Priority) break;
            if (!cannotWait && (job.NamesStation ? _stations.IsFull(job.Station) : _allStationsFull)) continue;
            if (best is null || _stationPrices[job.Station] < _stationPrices[best.Station]) best = job;
        }
        return best;
    }

    private void SendNearestRobots(bool onlyCritical)
    {
        var offers = CollectionsMarshal.AsSpan(_offers);
        int count = 0;
        foreach (ref var offer in offers)
            if (offer.IsCritical || !onlyCritical) (offer, offers[count]) = (offers[count++], offer);
        offers[..count].Sort();
        foreach (var offer in offers[..count])
        {
            if (desk.Idle.Count == 0) break;
            if (IsCrowded && !offer.IsCritical) continue;
            if (NextJob(desk.QueueOf(offer.Shelf)) is { } job && NearestIdleRobot(offer.Shelf) is { } robot) Assign(robot, job);
        }
        _offers.RemoveRange(0, count);
    }

    private void LetRobotsChoose()
    {
        foreach (int robot in IdleRobots())
        {
            while (!IsCrowded && desk.Idle.Contains(robot) && BestOffer(robot) is { } index)
            {
                if (NextJob(desk.QueueOf(_offers[index].Shelf)) is { } job) Assign(robot, job);
                _offers[index] = _offers[^1];
                _offers.RemoveAt(_offers.Count - 1);
            }
        }
    }

    private int? BestOffer(int robot) =>
        Cheapest.Of(_offers.Count, new OffersFor(this, robot, _grid.Locate(desk.RobotCells[robot])));

    private int? NearestIdleRobot(int shelf) =>
        Cheapest.Of(desk.Idle.Count, new RobotsFor(this, shelf)) is { } index ? desk.Idle.Members[index] : null;

    private float Drive(int robot, int shelf) =>
        desk.MayFetch(robot, shelf) ? desk.Geography.UnloadedDistance(desk.RobotCells[robot], shelf) : float.PositiveInfinity;

    private void Assign(int robot, Job job)
    {
        var oldest = desk.OldestWaiting()!;
        _overtakes = job == oldest ? 0 : _overtakes + (job.Release > oldest.Release ? 1 : 0);
        desk.Assign(robot, job, _stations.Choose(job));
        Reprice(job.Station);
        _allStationsFull = _stations.IsFull(job.Station) && _stations.AreAllFull();
    }

    private bool IsCritical(ShelfQueue queue) => queue.WaitingWork >= CriticalShare * outlook.Horizon;

    private void Reprice(int station) => _stationPrices[station] = _stations.Price(station);

    /// <summary>A copy, as assigning changes the set.</summary>
    private List<int> IdleRobots()
    {
        _robots.Clear();
        _robots.AddRange(desk.Idle.Members);
        return _robots;
    }

    private int ManhattanFromIdle(int index, int shelf) => _grid.Manhattan(desk.RobotCells[desk.Idle.Members[index]], shelf);

    private float DriveFromIdle(int index, int shelf) => Drive(desk.Idle.Members[index], shelf);

    private readonly record struct Offer(int Shelf, Cell At, int Station, float Pull, bool IsCritical) : IComparable<Offer>
    {
        public int CompareTo(Offer other) => (other.Pull, Shelf).CompareTo((Pull, other.Shelf));
    }

    private readonly record struct OffersFor(AutoDispatcher Dispatcher, int Robot, Cell At) : ICandidates
    {
        public float LeastCost(int index) => At.ManhattanTo(Dispatcher._offers[index].At) + Handicap(index);

        public float Cost(int index) => Dispatcher.Drive(Robot, Dispatcher._offers[index].Shelf) + Handicap(index);

        private float Handicap(int index) =>
            Dispatcher._stationPrices[Dispatcher._offers[index].Station] - Dispatcher._offers[index].Pull;
    }

    private readonly record struct RobotsFor(AutoDispatcher Dispatcher, int Shelf) : ICandidates
    {
        public float LeastCost(int index) => Dispatcher.ManhattanFromIdle(index, Shelf);

        public float Cost(int index) => Dispatcher.DriveFromIdle(index, Shelf);
    }
}
