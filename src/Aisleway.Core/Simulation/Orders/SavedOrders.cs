using Aisleway.Model;

namespace Aisleway.Simulation.Orders;

/// <summary>The orders and receipts that were not over when their fleet stopped, the oldest first, and the held stock.</summary>
internal sealed record SavedOrders(
    IReadOnlyList<SavedOrder> Orders, IReadOnlyList<SavedReceipt> Receipts, IReadOnlyList<StockEntry> Held);

/// <summary>An order, and how far it had got.</summary>
/// <param name="Order">The order, with one line for each SKU and location.</param>
/// <param name="Status">Its state and station, and the units of those lines.</param>
/// <param name="Release">The tick from which planning may learn of it.</param>
/// <param name="IsKnown">Whether it has.</param>
internal sealed record SavedOrder(Order Order, OrderStatus Status, Tick Release, bool IsKnown);

internal sealed record SavedReceipt(Receipt Receipt, int Left, bool HasArrived);
