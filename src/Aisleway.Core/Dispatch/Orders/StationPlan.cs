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

    public int OpenCount => Orders.Count(order => order.State == OrderState.Open);
}
