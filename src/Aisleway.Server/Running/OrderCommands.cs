using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Simulation.Orders;

namespace Aisleway.Server.Running;

/// <summary>What may be done to orders, receipts, stock and picks. These run on the fleet's thread.</summary>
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
        foreach (var order in fresh) service.Journal.Orders!.TouchOrder(order.Id);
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
        foreach (var receipt in fresh) service.Journal.Orders!.TouchReceipt(receipt.Id);
        return fresh.Count;
    }

    public static void CancelOrder(this FleetService service, string id, bool force)
    {
        var state = service.Parts().Register.FindOrder(id)?.State ?? service.Store.Reader.Orders.Get(id).State;
        if (state is OrderState.Done or OrderState.Short or OrderState.Unfillable)
            throw RefusalException.Conflict($"order '{id}' is {ServerJson.Name(state)}");
        if (state == OrderState.Open && !force)
            throw RefusalException.Conflict($"order '{id}' is being picked; cancelling what is left of it needs force=true");
        service.Fleet.Orders.Cancel(id);
    }

    /// <summary>With <paramref name="expected"/>, a count that has been overtaken by a pick or a stow is refused.</summary>
    public static void Correct(this FleetService service, StockEntry count, int? expected)
    {
        service.Parts().Validator.Check(count);
        int units = service.Fleet.Orders.StockOn(count.Shelf, count.Sku)
            .Where(entry => count.Face is null || entry.Face is null || entry.Face == count.Face).Sum(entry => entry.Units);
        if (units == count.Units) return;
        if (expected is not null && expected != units)
            throw RefusalException.Conflict($"the shelf at {count.Shelf} now has {units} of '{count.Sku}', not {expected}");
        service.Fleet.Orders.Correct(count);
    }

    /// <summary>Takes a waiting pick's units, all of them if none are given. The same confirmation again changes nothing.</summary>
    public static PickView Confirm(this FleetService service, string id, int? units)
    {
        var journal = service.Journal.Orders ?? throw NoStock;
        if (!service.Fleet.Options.Orders!.ConfirmsPicks)
            throw RefusalException.Conflict("this fleet waits for no picker; start the server with --confirm-picks");
        if (service.Fleet.Floor.StationCells.Select(journal.PickAt).FirstOrDefault(pick => pick?.Id == id) is { } waiting)
        {
            var confirmed = waiting with { Taken = units ?? waiting.Units };
            service.Fleet.Orders.Confirm(waiting.Station, confirmed.Taken.Value);
            journal.NoteConfirmed(confirmed);
            return confirmed;
        }
        var earlier = journal.FindConfirmed(id) ?? service.Store.Reader.FindPick(id)
            ?? throw RefusalException.Conflict($"no pick '{id}' waits now, so nothing was booked; put back any units taken for it");
        return earlier.Taken == (units ?? earlier.Units)
            ? earlier
            : throw RefusalException.Conflict($"pick '{id}' has already been confirmed, with {earlier.Taken} taken");
    }

    private static Fulfilment Parts(this FleetService service) => service.Fleet.Warehouse.Fulfilment ?? throw NoStock;

    private static bool IsNew<T>(T sent, T? known, Func<T, T, bool> areAlike, string id, string kind)
    {
        if (known is null) return true;
        return areAlike(sent, known) ? false : throw RefusalException.Conflict($"the id '{id}' belongs to another {kind}");
    }

    private static bool AreAlike(Receipt first, Receipt second) =>
        (first.Sku, first.Units, first.Release) == (second.Sku, second.Units, second.Release);

    private static bool AreAlike(Order first, Order second) =>
        (first.Release, first.Priority, first.Due) == (second.Release, second.Priority, second.Due)
        && UnitsWanted(first).SetEquals(UnitsWanted(second));

    private static HashSet<KeyValuePair<(string Sku, Cell? Location), int>> UnitsWanted(Order order) =>
        [.. order.Lines.AggregateBy(line => (line.Sku, line.Location), 0, (units, line) => units + line.Units)];
}
