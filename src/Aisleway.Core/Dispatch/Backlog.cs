using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>The demands that are open, and of those the ones that wait for a trip.</summary>
internal sealed class Backlog(Shelves shelves, TravelDistances travel, PickTimes pickTimes, Durations durations)
{
    // Started demands that the queue of the oldest may hold, beyond as many as there are waiting ones.
    private const int StartedAllowed = 1000;

    private readonly Queue<Demand> _oldestFirst = new();
    private readonly int[] _openByRegion = new int[travel.Roadmap.Count];
    private readonly int[] _waitingByStation = new int[travel.Roadmap.Count];
    private readonly QueueHead[] _heads = new QueueHead[travel.Roadmap.Count];
    private long _released;

    /// <summary>The slots whose shelves stand there, unclaimed and wanted.</summary>
    public IndexSet Offers { get; } = new(travel.Roadmap.Count);

    /// <summary>The transports that wait. They are in none of the counts of shelves' work below.</summary>
    public SortedSet<Demand> Transports { get; } = new(Demand.ByPriority);

    /// <summary>Demands with a blockage. Those that wait are in no shelf's queue meanwhile.</summary>
    public HashSet<Demand> Blocked { get; } = [];

    /// <summary>Demands that are not closed, those still to be released included.</summary>
    public int OpenCount { get; private set; }

    public int WaitingCount { get; private set; }

    public long WaitingWork { get; private set; }

    /// <summary>The same without the picks.</summary>
    public long WaitingRoundTrips { get; private set; }

    /// <summary>The moves of those round trips.</summary>
    public long WaitingMoves { get; private set; }

    /// <summary>Whether anything has happened, since the last dispatch, that could allow a new trip.</summary>
    public bool NeedsDispatch { get; set; }

    /// <summary>The waiting demands that name a station.</summary>
    public int WaitingFor(int station) => _waitingByStation[station];

    /// <summary>For one of the <see cref="Offers"/>.</summary>
    public ref readonly QueueHead HeadIn(int slot) => ref _heads[slot];

    public bool HasWorkIn(int region) => _openByRegion[region] > 0;

    public bool HasOffers => Offers.Count + Transports.Count > 0;

    public List<Demand> AllWaiting() =>
    [
        .. Transports,
        .. shelves.All.SelectMany(shelf => shelf.Waiting.ToArray()),
        .. Blocked.Where(demand => demand.State == TaskState.Waiting).OrderBy(demand => demand.Serial),
    ];

    public Demand? OldestWaiting()
    {
        while (_oldestFirst.TryPeek(out var oldest))
        {
            if (oldest is { State: TaskState.Waiting, Blockage: null }) return oldest;
            _oldestFirst.Dequeue();
        }
        return null;
    }

    /// <summary>Takes note of a demand that will be released now or later.</summary>
    public void Open(Demand demand)
    {
        _openByRegion[travel.Regions[demand.Load.Slot]]++;
        OpenCount++;
    }

    public void Release(Demand demand)
    {
        demand.Serial = ++_released;
        StartWaiting(demand);
    }

    /// <summary>Takes note of a demand that is over, and that no longer waits.</summary>
    public void Close(Demand demand)
    {
        _openByRegion[travel.Regions[demand.Load.Slot]]--;
        OpenCount--;
        demand.IsClosed = true;
        NeedsDispatch = true;
        SetBlockage(demand, null);
    }

    public void StartWaiting(Demand demand)
    {
        Enqueue(demand);
        if (demand.Transport is not null) return;
        Remeasure(demand);
        ForgetStarted();
        _oldestFirst.Enqueue(demand);
        Count(demand, +1);
    }

    public void StopWaiting(Demand demand)
    {
        Dequeue(demand);
        if (demand.Transport is null) Count(demand, -1);
    }

    public void SetBlockage(Demand demand, string? blockage)
    {
        bool changes = blockage is null ? Blocked.Remove(demand) : Blocked.Add(demand);
        demand.Blockage = blockage;
        if (!changes || demand.State != TaskState.Waiting) return;
        if (blockage is null) StartWaiting(demand);
        else StopWaiting(demand);
    }

    public void Reprioritise(Demand demand, long priority)
    {
        bool isQueued = demand is { IsReleased: true, Blockage: null };
        if (isQueued) Dequeue(demand);
        demand.Priority = priority;
        if (isQueued) Enqueue(demand);
        if (isQueued && demand.Load is Shelf shelf) UpdateOffer(shelf);
        NeedsDispatch = true;
    }

    /// <summary>Gives a shelf that is away another slot.</summary>
    public void Reslot(Shelf shelf, int slot)
    {
        shelves.Move(shelf, slot);
        foreach (var demand in shelf.Waiting)
        {
            Count(demand, -1);
            Remeasure(demand);
            Count(demand, +1);
        }
    }

    public void UpdateOffer(Shelf shelf)
    {
        if (!shelf.IsOffered)
        {
            Offers.Remove(shelf.Slot);
            return;
        }

        Offers.Add(shelf.Slot);
        _heads[shelf.Slot] = new(shelf);
    }

    private void Enqueue(Demand demand)
    {
        demand.Load.Enqueue(demand);
        if (demand.Transport is not null) Transports.Add(demand);
        NeedsDispatch = true;
    }

    private void Dequeue(Demand demand)
    {
        demand.Load.Remove(demand);
        if (demand.Transport is not null) Transports.Remove(demand);
    }

    // Behind a demand that waits for long, the ones that have started would pile up.
    private void ForgetStarted()
    {
        OldestWaiting();
        if (_oldestFirst.Count <= 2 * WaitingCount + StartedAllowed) return;
        for (int left = _oldestFirst.Count; left > 0; left--)
            if (_oldestFirst.Dequeue() is { State: TaskState.Waiting } older) _oldestFirst.Enqueue(older);
    }

    private void Remeasure(Demand demand)
    {
        if (!demand.NamesStation) demand.Station = travel.NearestStation(demand.Shelf.Slot);
        demand.RoundTrip = travel.RoundTrip(demand.Shelf.Slot, demand.Station);
        demand.Work =
            (int)durations.RoundTrip(demand.Shelf.Slot, demand.Station, demand.RoundTrip) + (int)pickTimes.Expected(demand);
    }

    private void Count(Demand demand, int change)
    {
        WaitingCount += change;
        WaitingWork += change * demand.Work;
        WaitingRoundTrips += change * (demand.Work - (int)pickTimes.Expected(demand));
        WaitingMoves += change * demand.RoundTrip;
        demand.Shelf.WaitingWork += change * demand.Work;
        if (demand.NamesStation) _waitingByStation[demand.Station] += change;
        NeedsDispatch = true;
        UpdateOffer(demand.Shelf);
    }
}
