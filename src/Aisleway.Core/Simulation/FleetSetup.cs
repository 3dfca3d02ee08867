namespace Aisleway.Simulation;

/// <summary>Everything from which a run starts.</summary>
internal sealed record FleetSetup(Layout Layout, IReadOnlyList<Robot> Robots, IReadOnlyList<PickTask> Tasks, FleetOptions Options)
{
    public IReadOnlyList<Order> Orders { get; init; } = [];

    public IReadOnlyList<Receipt> Receipts { get; init; } = [];

    public Fleet NewFleet()
    {
        var fleet = new Fleet(Layout, Robots, Options);
        fleet.Add(Tasks);
        if (Options.Orders is null) return fleet;
        fleet.Orders.Receive(Receipts);
        fleet.Orders.Add(Orders);
        return fleet;
    }
}
