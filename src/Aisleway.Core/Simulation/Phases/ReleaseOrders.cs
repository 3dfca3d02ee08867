using Aisleway.Dispatch;
using Aisleway.Simulation.Orders;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

/// <summary>Lets planning learn of the receipts that are due, and of as many orders as the backlog has room for.</summary>
internal sealed class ReleaseOrders(OrderRegister register, OrderProgress progress, Backlog backlog, EventLog events) : IPhase
{
    public void Run(int now)
    {
        while (register.TakeDueReceipt(now) is { Source: var (id, sku, _) } receipt)
        {
            receipt.HasArrived = true;
            register.Arrived.Add(receipt);
            backlog.NeedsDispatch = true;
            events.Report(new() { Kind = FleetEventKind.Receipt, ReceiptId = id, Sku = sku, Units = receipt.Left });
        }
        while (progress.HasRoomInBacklog && register.TakeDueOrder(now) is { } order) progress.Learn(order);
    }
}
