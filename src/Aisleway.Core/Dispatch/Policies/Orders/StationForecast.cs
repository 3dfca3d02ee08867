using System.Runtime.InteropServices;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// One station as it will stand when a further shelf arrives: what its orders still lack, and which slots are free.
/// </summary>
internal sealed class StationForecast(OrderView view, StationQueues queues)
{
    private readonly Dictionary<Article, (int Visit, Bin Bin)> _coming = [];
    private readonly Dictionary<TrackedOrder, (int First, int Last)> _spans = [];
    private readonly List<int> _held = [];
    private float _linesToSpare;

    public StationPlan Plan { get; private set; } = null!;

    /// <summary>Of all its visits.</summary>
    public StationTimetable Timetable { get; private set; } = null!;

    /// <summary>The visits that can still be given work, as they are expected.</summary>
    public List<Demand> Visits { get; } = [];

    /// <summary>The lines of its orders for which no shelf has been called.</summary>
    public List<TrackedLine> Lacking { get; } = [];

    public IEnumerable<Article> ArticlesComing => _coming.Keys;

    /// <summary>The orders that will be open once all visits are over.</summary>
    public int HeldAtEnd => _held[^1];

    /// <summary>The weightiest of the pressing orders for which a shelf could be called to it now.</summary>
    public TrackedOrder? Pressing { get; private set; }

    /// <summary>Whether an order would take up the picker's time, or a slot, that a far more pressing one needs.</summary>
    public bool MustWait(TrackedOrder order) => order.Precedence * OrderWeights.PressingWeight < Pressing?.Precedence;

    /// <summary>The same for the pressing orders that the station has been given.</summary>
    public bool WouldHoldUpPressing(TrackedOrder order) =>
        Plan.Orders.Exists(own => order.Precedence * OrderWeights.PressingWeight < own.Precedence);

    /// <summary>
    /// Whether an order may be left open from one visit to a later one, as the station does not close before that.
    /// </summary>
    public bool MayStayOpen(TrackedOrder order) => order.LinesUnpromised - 1 <= _linesToSpare;

    /// <summary>Whether more work now could keep its open orders from being done before it closes.</summary>
    public bool IsOutOfTime => _linesToSpare < 0 && _held.Exists(open => open > 0);

    /// <summary>Reads a station's plan. A visit may be named that is to count as the first, or else as the last.</summary>
    public void Read(StationPlan plan, Demand? first = null, Demand? last = null)
    {
        Plan = plan;
        Visits.Clear();
        if (first is not null) Visits.Add(first);
        Timetable = queues.TimetableOf(plan);
        foreach (var visit in Timetable.Visits)
            if (visit.State < TaskState.Picking && visit != first && visit != last) Visits.Add(visit);
        if (last is not null) Visits.Add(last);

        _coming.Clear();
        foreach (var (index, visit) in Visits.Index())
        {
            foreach (var bin in visit.Shelf.Bins)
                if (bin.Free > 0) _coming.TryAdd(bin.Article, (index, bin));
        }
        Update();
        Pressing = view.Pressing.FirstOrDefault(CouldBeginHere);
    }

    /// <summary>Takes in what has been promised since.</summary>
    public void Update()
    {
        Lacking.Clear();
        foreach (var order in Plan.Orders)
        {
            if (order.LinesUnpromised == 0) continue;
            foreach (var line in order.Lines)
                if (line.Unpromised > 0) Lacking.Add(line);
        }
        _linesToSpare = view.LinesToSpare(Plan);
        CountSlots();
    }

    /// <summary>The first visit whose shelf has some of an article to spare, by its index, and the bin.</summary>
    public (int Visit, Bin Bin)? Source(Article article) => _coming.TryGetValue(article, out var source) ? source : null;

    public bool IsComing(TrackedLine line) => Source(line.Article)?.Bin.Free >= line.Unpromised;

    /// <summary>Whether an order could open at one visit and close at another, or with no last, stay open after all.</summary>
    public bool HasSlot(int first, int? last)
    {
        if (first == last) return Math.Min(_held[first], _held[first + 1]) < view.Options.Slots;
        for (int visit = first; visit < (last ?? Visits.Count); visit++)
            if (_held[visit + 1] >= view.Options.Slots) return false;
        return true;
    }

    private bool CouldBeginHere(TrackedOrder order) => order.Place >= 0 && MayStayOpen(order)
        && order.Lines.Exists(line => line.Article.Bins.Exists(bin => bin.Free > 0 && view.IsAvailable(bin.Shelf, Plan.Station)))
        && view.CanFill(order, Plan.Station);

    // _held[k + 1] is the number of orders that are open after visit k, and _held[0] before any.
    private void CountSlots()
    {
        _spans.Clear();
        foreach (var (index, visit) in Visits.Index())
        {
            foreach (var take in visit.Handlings!.OfType<Take>())
                _spans[take.Order] = (_spans.TryGetValue(take.Order, out var span) ? span.First : index, index);
        }
        var inProgress = Plan.Visits.Find(visit => visit.State == TaskState.Picking)?.Handlings;
        CollectionsMarshal.SetCount(_held, Visits.Count + 1);
        var held = CollectionsMarshal.AsSpan(_held);
        held.Clear();
        foreach (var order in Plan.Orders)
        {
            var (first, last) = _spans.GetValueOrDefault(order, (-1, -1));
            if (order.State == OrderState.Open || inProgress?.Exists(each => ((Take)each).Order == order) == true) first = -1;
            if (order.LinesUnpromised > 0) last = Visits.Count;
            for (int visit = first; visit < last; visit++) held[visit + 1]++;
        }
    }
}
