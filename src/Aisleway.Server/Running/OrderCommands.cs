using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Simulation.Orders;

namespace Aisleway.Server.Running;

/// <summary>What may be done to orders, receipts and picks. These run on the fleet's thread.</summary>
internal static class OrderCommands
{
    public static RefusalException NoStock =>
        RefusalException.Conflict("this fleet has no stock; serve with --stock FILE or --stock auto, on a new data folder");

    /// <summary>Adds all the orders or none. Returns how many were new: one that is sent again is left as it is.</summary>
    public static int AddOrders(this FleetService service, IReadOnlyList<Order> orders)
    {
        var register = service.Parts().Register;
        foreach (var order in orders) service.Parts().Validator.Check(order);
        var stored = service.Store.Reader.Orders.Find(orders.Select(order => order.Id)).ToDictionary(order => order.Id);
        Order? Known(string id) => register.FindOrder(id)?.Source ?? stored.GetValueOrDefault(id)?.ToOrder();
        var fresh = orders.Where(order => IsNew(order, Known(order.Id), AreAlike, order.Id, "order")).ToList();
        ServerLimits.CheckRoom(register.Orders.Count, fresh.Count, "orders");
        service.Fleet.Orders.Add(fresh);
        foreach (var order in fresh) service.Journal.Orders!.NoteOrder(ChangeType.OrderAdded, order.Id);
        return fresh.Count;
    }

    /// <summary>The same for receipts.</summary>
    public static int AddReceipts(this FleetService service, IReadOnlyList<Receipt> receipts)
    {
        var register = service.Parts().Register;
        var stored = service.Store.Reader.Receipts.Find(receipts.Select(receipt => receipt.Id)).ToDictionary(receipt => receipt.Id);
        Receipt? Known(string id) => register.FindReceipt(id)?.Source ?? stored.GetValueOrDefault(id)?.ToReceipt();
        var fresh = receipts.Where(receipt => IsNew(receipt, Known(receipt.Id), AreAlike, receipt.Id, "receipt")).ToList();
        ServerLimits.CheckRoom(register.Receipts.Count, fresh.Count, "receipts");
        service.Fleet.Orders.Receive(fresh);
        foreach (var receipt in fresh) service.Journal.Orders!.NoteNewReceipt(receipt.Id);
        return fresh.Count;
    }

    public static void CancelOrder(this FleetService service, string id, bool force)
    {
        var state = service.Parts().Register.FindOrder(id)?.State ?? service.Store.Reader.Orders.Get(id).State;
        if (state is OrderState.Done or OrderState.Short or OrderState.Unfillable)
            throw RefusalException.Conflict($"order '{id}' is {ServerJson.Name(state)}");
        if (state == OrderState.Open && !force)
            throw RefusalException.Conflict($"order '{id}' is being picked", "; cancelling what is left of it needs force=true");
        service.Fleet.Orders.Cancel(id);
    }

    public static void Reschedule(this FleetService service, string id, Func<Order, Order> change)
    {
        var order = service.Parts().Register.FindOrder(id);
        if (order is not { IsOver: false })
            throw RefusalException.Conflict(
                $"order '{id}' is {ServerJson.Name(order?.State ?? service.Store.Reader.Orders.Get(id).State)}");
        var terms = change(order.Source);
        if (AreAlike(terms, order.Source)) return;
        service.Fleet.Orders.Reschedule(order, terms);
        service.Journal.Orders!.NoteOrder(ChangeType.OrderChanged, id);
    }

    public static void CancelReceipt(this FleetService service, string id)
    {
        var receipt = service.Parts().Register.FindReceipt(id);
        var state = (receipt is null ? service.Store.Reader.Receipts.Get(id) : ReceiptView.Of(receipt)).State;
        if (state == ReceiptState.Done) throw RefusalException.Conflict($"receipt '{id}' is all stowed");
        if (state == ReceiptState.Cancelled) return;
        service.Fleet.Orders.Cancel(receipt!);
        service.Journal.Orders!.TouchReceipt(id);
        service.Journal.Orders.Log.NoteEnded(receipt!);
    }

    /// <summary>Books a waiting pick or stow, in full if no units are given. The same confirmation again changes nothing.</summary>
    public static PickView Confirm(this FleetService service, string id, int? units)
    {
        var picks = (service.Journal.Orders ?? throw NoStock).Picks;
        if (!service.Fleet.Options.Orders!.ConfirmsAny)
            throw RefusalException.Conflict("this fleet waits for no picker; start the server with --confirm-picks");
        var confirmed = picks.Confirm(id, units) ?? picks.FindConfirmed(id) ?? service.Store.Reader.FindPick(id)
            ?? throw RefusalException.Conflict($"no pick '{id}' waits now, so nothing was booked; put back any units taken for it");
        return confirmed.Taken == (units ?? confirmed.Units)
            ? confirmed
            : throw RefusalException.Conflict($"pick '{id}' has already been confirmed, with {confirmed.Taken} taken");
    }

    public static Fulfilment Parts(this FleetService service) => service.Fleet.Warehouse.Fulfilment ?? throw NoStock;

    private static bool IsNew<T>(T sent, T? known, Func<T, T, bool> areAlike, string id, string kind)
    {
        if (known is null) return true;
        return areAlike(sent, known) ? false : throw RefusalException.Conflict($"the id '{id}' belongs to another {kind}");
    }

    private static bool AreAlike(Receipt first, Receipt second) =>
        (first.Sku, first.Units, first.Release, first.ReleaseDate) == (
            second.Sku, second.Units, second.Release, second.ReleaseDate);

    private static bool AreAlike(Order first, Order second) =>
        (first.Release, first.Priority, first.Due) == (second.Release, second.Priority, second.Due)
        && (first.ReleaseDate, first.DueDate) == (second.ReleaseDate, second.DueDate)
        && UnitsWanted(first).SetEquals(UnitsWanted(second));

    private static HashSet<KeyValuePair<(string? Id, string Sku, Cell? Location), int>> UnitsWanted(Order order) =>
        [.. order.Lines.AggregateBy(line => (line.Id, line.Sku, line.Location), 0, (units, line) => units + line.Units)];
}
