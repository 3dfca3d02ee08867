namespace Aisleway.Tests;

public sealed class SitePropertyTests
{
    private const int Seeds = 25, FewSeeds = 8;

    public static TheoryData<SiteKind> Kinds => [.. Enum.GetValues<SiteKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AFleetOnUpToAThirdOfTheNodesDoesEveryTaskAndBreaksNoRule(SiteKind kind)
    {
        int escorts = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            var fleet = RandomSites.WithTransports(kind, seed, new(), nodesPerRobot: 3, tasks: 15).NewFleet();
            escorts += Runs.ToEnd(fleet, context: $"{kind}, seed {seed}:").Summary.Escorts;
        }
        Assert.True(escorts > 0, "no run was crowded enough to need an escort");
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void SoDoesOneWhoseRobotsBreakDown(SiteKind kind)
    {
        int faults = 0;
        for (int seed = 16; seed < 16 + FewSeeds; seed++)
        {
            var setup = RandomSites.WithTransports(kind, seed, new() { FaultRate = 0.005, FaultDuration = "3..60" }, 4, tasks: 12);
            faults += Runs.ToEnd(setup.NewFleet(), context: $"{kind}, seed {seed}:").Of(FleetEventKind.Fault).Count();
        }
        Assert.True(faults > FewSeeds);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void NoBatteryRunsFlat(SiteKind kind)
    {
        int charges = 0;
        for (int seed = 0; seed < FewSeeds; seed++)
        {
            var fleet = RandomSites.WithTransports(kind, seed, new() { Battery = new(600) }, 5, tasks: 60).NewFleet();
            charges += Runs.ToEnd(fleet, context: $"{kind}, seed {seed}:").Of(FleetEventKind.Charge).Count();
            Assert.True(fleet.Summarise().LeastCharge > 0, $"{kind}, seed {seed}: {fleet.Summarise().LeastCharge}");
        }
        Assert.True(charges > FewSeeds);
    }

    [Theory]
    [InlineData(SiteKind.Loops)]
    [InlineData(SiteKind.Tree)]
    [InlineData(SiteKind.Levels)]
    public void EveryOrderIsPickedFromShelves(SiteKind kind)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            FleetOptions options = new() { Battery = seed % 3 == 1 ? new(1000) : null, FaultRate = seed % 3 == 2 ? 0.002 : 0 };
            var fleet = RandomSites.WithOrders(kind, seed, options, nodesPerRobot: 6, orderCount: 10).NewFleet();
            Assert.Equal(10, Runs.ToEnd(fleet, context: $"{kind}, seed {seed}:").Summary.OrdersDone);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ClosuresStopsCancelsAndRestartsLoseNoTaskAndLetNoRobotsTouch(SiteKind kind)
    {
        for (int seed = 0; seed < FewSeeds; seed++)
        {
            var setup = RandomSites.WithTransports(kind, seed, new() { Battery = seed % 3 == 0 ? new(1000) : null }, 4, tasks: 15);
            using var stored = new StoredFleet(setup);
            Trouble(stored, new(seed), $"{kind}, seed {seed}");
            Assert.True(stored.Fleet.IsFinished, $"{kind}, seed {seed}: {stored.Fleet.Stall}");
            stored.Commit();
            var ended = stored.Events.Where(happening => happening.Kind is FleetEventKind.Drop or FleetEventKind.Cancel);
            Assert.Equal(setup.Transports.Select(task => task.Id).Order(), ended.Select(happening => happening.TaskId).Order());
        }
    }

    private static void Trouble(StoredFleet stored, Random random, string about)
    {
        Cell[] nodes = [.. ((Site)stored.Fleet.Floor).NodeIds.Select(id => new Cell(id))];
        int robots = stored.Fleet.Robots.Count;
        void Restart()
        {
            stored.Commit();
            stored.KillAndRestart();
        }
        void MendAll()
        {
            foreach (var node in nodes) stored.Fleet.Reopen(node);
            for (int robot = 0; robot < robots; robot++) stored.Fleet.Repair(robot);
        }
        void Step()
        {
            stored.Step();
            AssertApart(stored.Fleet, about);
        }
        Action[] troubles =
        [
            () => stored.Fleet.Close(nodes[random.Next(nodes.Length)]),
            () => stored.Fleet.BreakDown(random.Next(robots), random.Next(2) == 0 ? null : random.Next(1, 40)),
            () => stored.Fleet.Cancel($"t{random.Next(1, 16)}"),
            Restart,
            MendAll,
        ];
        for (int trouble = 0; trouble < 30; trouble++)
        {
            troubles[random.Next(troubles.Length)]();
            for (int step = random.Next(1, 100); step > 0; step--) Step();
        }
        MendAll();
        do Step();
        while (stored.Fleet.Outcome is null);
    }

    private static void AssertApart(Fleet fleet, string about)
    {
        var all = Enumerable.Range(0, fleet.Robots.Count).Select(fleet.PlacementOf).ToList();
        foreach (var (index, at) in all.Index())
        {
            bool Touches(Placement other) =>
                other.Level == at.Level && double.Hypot(other.X - at.X, other.Y - at.Y) < 2 * fleet.Options.RobotRadius - 1e-6;
            if (all.Take(index).Any(Touches)) Assert.Fail($"{about}: robot {index} touches another after {fleet.Seconds} s");
        }
    }
}
