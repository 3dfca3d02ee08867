using System.Runtime.InteropServices;
using Aisleway.Model;

namespace Aisleway.Dispatch.Orders;

/// <summary>
/// The ready orders that have no station. Planning chooses among the first so many, by priority, due time and age, so that a
/// decision costs the same however long the book is.
/// </summary>
internal sealed class OrderWindow(int capacity)
{
    // Every so many places go to the oldest order, or a stream of more urgent ones would keep it out for ever.
    private const int OldestEvery = 16;

    private readonly List<TrackedOrder> _orders = [];
    private readonly SortedSet<TrackedOrder> _byRank = new(ByRank), _inside = new(ByRank);
    private readonly SortedSet<TrackedOrder> _byAge =
        new(Comparer<TrackedOrder>.Create((first, second) => first.Serial.CompareTo(second.Serial)));

    private long _admitted;

    public static Comparer<TrackedOrder> ByRank { get; } = Comparer<TrackedOrder>.Create(
        (first, second) => (first.Priority, first.Due, first.Serial).CompareTo((second.Priority, second.Due, second.Serial)));

    /// <summary>Each at its <see cref="TrackedOrder.Place"/>.</summary>
    public ReadOnlySpan<TrackedOrder> Orders => CollectionsMarshal.AsSpan(_orders);

    public IEnumerable<TrackedOrder> InTurn => _inside;

    /// <summary>The orders done so far, by which the others' ages are measured.</summary>
    public long Done { get; private set; }

    /// <summary>The most that it has held.</summary>
    public int Peak { get; private set; }

    /// <summary>Counts the orders that have come in with a priority or a due time.</summary>
    public long UrgentAdmitted { get; private set; }

    public void NoteDone() => Done++;

    public void NoteUrgent() => UrgentAdmitted++;

    public void Add(TrackedOrder order)
    {
        _byRank.Add(order);
        _byAge.Add(order);
    }

    public void Remove(TrackedOrder order)
    {
        _byRank.Remove(order);
        _byAge.Remove(order);
        if (order.Place < 0) return;
        _inside.Remove(order);
        _orders[order.Place] = _orders[^1];
        _orders[^1].Place = order.Place;
        _orders.RemoveAt(_orders.Count - 1);
        order.Place = -1;
        foreach (var line in order.Lines) line.Article.InWindow.Remove(line);
    }

    /// <summary>Fills the free places. An order that is more urgent than one inside does not have to wait for a place.</summary>
    public void Fill()
    {
        while (_byRank.Min is { } first && (_orders.Count < capacity || (_orders.Count < 2 * capacity && Outranks(first))))
            Admit(++_admitted % OldestEvery == 0 ? _byAge.Min! : first);
    }

    public void AdmitAll()
    {
        while (_byRank.Min is { } first) Admit(first);
    }

    // The last one inside may be there only for its age, so the comparison is with the first.
    private bool Outranks(TrackedOrder order) =>
        (order.Priority, order.Due).CompareTo((_inside.Min!.Priority, _inside.Min.Due)) < 0;

    private void Admit(TrackedOrder order)
    {
        _byRank.Remove(order);
        _byAge.Remove(order);
        _inside.Add(order);
        order.Place = _orders.Count;
        order.DoneBefore ??= Done;
        _orders.Add(order);
        Peak = Math.Max(Peak, _orders.Count);
        if (order.Priority != Model.Demand.NoPriority || order.Due != Tick.Never) UrgentAdmitted++;
        // Only the first of an article's lines are looked at, so those are kept in turn.
        foreach (var line in order.Lines.Where(line => line.Left > 0))
            line.Article.InWindow.Insert(
                line.Article.InWindow.FindLastIndex(other => ByRank.Compare(other.Order, order) <= 0) + 1, line);
    }
}
