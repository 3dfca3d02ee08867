using Aisleway.Model;

namespace Aisleway.Dispatch.Orders;

/// <summary>What is planned for one station.</summary>
internal sealed class StationPlan(int station, bool isForPicking)
{
    public int Station => station;

    public bool IsForPicking => isForPicking;

    /// <summary>The visits that have yet to end, as they were called.</summary>
    public List<Demand> Visits { get; } = [];

    /// <summary>The orders assigned to it, open or not, as they were assigned.</summary>
    public List<TrackedOrder> Orders { get; } = [];

    /// <summary>The second at which its picker has put the last units away.</summary>
    public double PickerFree { get; set; }

    /// <summary>Whether a shelf that is called now would find it open.</summary>
    public bool TakesShelves => IsInShift && IsAttended;

    /// <summary>The part of that which its hours decide.</summary>
    public bool IsInShift { get; set; } = true;

    /// <summary>False while its picker has logged off, or fails to answer.</summary>
    public bool IsAttended { get; set; } = true;

    /// <summary>When a pick that its picker had been shown was last taken back.</summary>
    public Tick? LastWithdrawal { get; set; }

    /// <summary>The steps in which its work must be done, where no order should be left open when it closes.</summary>
    public float StepsToClosing { get; set; } = float.PositiveInfinity;

    /// <summary>What each line that needs a shelf of its own takes of those.</summary>
    public float StepsPerLine { get; set; } = 1;

    /// <summary>The lines of its orders for which no shelf has been called.</summary>
    public int LinesLacking => Orders.Sum(order => order.LinesUnpromised);

    public int OpenCount => Orders.Count(order => order.State == OrderState.Open);
}
