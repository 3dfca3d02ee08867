using Aisleway.Server.Storage;
using Aisleway.Simulation.Sites;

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
            var fleet = RandomSites.NewFleet(kind, seed, new(), nodesPerRobot: 3, tasks: 15);
            fleet.Finish($"{kind}, seed {seed}:");
            escorts += fleet.Summarise().Escorts;
        }
        Assert.True(escorts > Seeds);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void SoDoesOneWhoseRobotsBreakDown(SiteKind kind)
    {
        int faults = 0;
        for (int seed = 16; seed < 16 + FewSeeds; seed++)
        {
            var fleet = RandomSites.NewFleet(kind, seed, new() { FaultRate = 0.005, FaultDuration = "3..60" }, 4, tasks: 12);
            faults += fleet.Finish($"{kind}, seed {seed}:").Count(happening => happening.Kind == FleetEventKind.Fault);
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
            var fleet = RandomSites.NewFleet(kind, seed, new() { Battery = new(600) }, 5, tasks: 60);
            charges += fleet.Finish($"{kind}, seed {seed}:").Count(happening => happening.Kind == FleetEventKind.Charge);
            Assert.True(fleet.Summarise().LeastCharge > 0, $"{kind}, seed {seed}: {fleet.Summarise().LeastCharge}");
        }
        Assert.True(charges > FewSeeds);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ClosuresStopsCancelsAndRestartsLoseNoTaskAndLetNoRobotsTouch(SiteKind kind)
    {
        for (int seed = 0; seed < FewSeeds; seed++)
        {
            var random = new Random(seed);
            var fleet = RandomSites.NewFleet(kind, seed, new() { Battery = seed % 3 == 0 ? new(1000) : null }, 4, tasks: 15);
            var nodes = fleet.Setup.Site.Nodes;
            using var store = new Store(null);
            var journal = new SiteJournal(store, fleet.Parts);
            List<string> ended = [];
            void Watch(IReadOnlyList<SiteEvent> events)
            {
                ended.AddRange(events.Where(happening => happening.Kind == FleetEventKind.Drop).Select(drop => drop.TaskId!));
                AssertApart(fleet, $"{kind}, seed {seed}");
            }
            void Restart()
            {
                journal.Commit();
                fleet = SiteJournal.Restore(store, fleet.Setup, SiteCheckpoints.Save(fleet.Parts));
                journal = new(store, fleet.Parts);
            }
            void Cancel(string id) => ended.AddRange(fleet.Cancel(id) ? [id] : []);
            void MendAll()
            {
                foreach (var node in nodes) fleet.Reopen(node.Id);
                for (int robot = 0; robot < fleet.Robots.Count; robot++) fleet.Repair(robot);
            }
            Action[] troubles =
            [
                () => fleet.Close(nodes[random.Next(nodes.Count)].Id),
                () => fleet.BreakDown(random.Next(fleet.Robots.Count), random.Next(2) == 0 ? null : random.Next(1, 40)),
                () => Cancel($"t{random.Next(1, 16)}"),
                Restart,
                MendAll,
            ];
            for (int trouble = 0; trouble < 30; trouble++)
            {
                troubles[random.Next(troubles.Length)]();
                for (int step = random.Next(1, 100); step > 0; step--) Watch(fleet.Step());
            }
            MendAll();
            fleet.Run(Watch, fleet.Seconds + 20_000);
            Assert.True(fleet.IsFinished, $"{kind}, seed {seed}: {fleet.Stall}");
            Assert.Equal(Enumerable.Range(1, 15).Select(task => $"t{task}").Order(), ended.Order());
        }
    }

    private static void AssertApart(SiteFleet fleet, string about)
    {
        var all = Enumerable.Range(0, fleet.Robots.Count).Select(fleet.PositionOf).ToList();
        foreach (var (index, at) in all.Index())
        {
            if (all.Take(index).Any(other => double.Hypot(other.X - at.X, other.Y - at.Y) < 2 * fleet.Setup.Options.Radius - 1e-6))
                Assert.Fail($"{about}: robot {index} touches another after {fleet.Seconds} s");
        }
    }
}
