using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>Pauses, restarts, reboots and loss at moments drawn from a seed.</summary>
[Trait("Category", "Vda5050")]
public sealed class RandomTroubleTests
{
    private const int Troubles = 25;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AllWorkIsDoneOnceAndNothingCollides(int seed)
    {
        var random = new Random(seed);
        FleetOptions[] options = [new(), new() { Turning = true }, new() { Kinematics = new() }, new() { Battery = new(1000) }];
        using var floor = new VirtualFloor(tasks: 12, options: options[seed % options.Length])
        {
            Referee = new() { SeesAll = false, JudgesStates = false },
        };
        Trouble(floor, random, showsLoad: seed % 3 != 0);
        floor.Finish();
        Assert.InRange(floor.Referee.MostActionStates, 1, 20);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(27)]
    [InlineData(35)]
    public void OnASiteToo(int seed)
    {
        var floor = new RandomSites(seed).Draw((SiteKind)(seed % 3));
        var scenario = new Scenario(floor) { RobotCount = 1 + seed % 4, TaskCount = 6, Options = new() { Seed = seed } };
        using var site = new VirtualSite(scenario.SetUp()) { Referee = new() { SeesAll = false, JudgesStates = false } };
        Trouble(site, new(seed), showsLoad: seed % 4 != 0);
        site.Finish();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void WithShelvesOrAnElevatorToo(int seed)
    {
        var floor = seed % 2 == 0 ? ServedSites.Furnished(ServedSites.Shop) : new(ServedSites.Tower);
        var scenario = new Scenario(floor) { RobotCount = 3, TaskCount = 6, Options = new() { Seed = seed } };
        using var site = new VirtualSite(scenario.SetUp()) { Referee = new() { SeesAll = false, JudgesStates = false } };
        Trouble(site, new(seed), showsLoad: seed < 2);
        site.Finish();
    }

    private static void Trouble(VirtualLink floor, Random random, bool showsLoad)
    {
        bool showsPause = random.Next(2) == 0;
        floor.Tamper = state => (showsPause || state.Remove("paused")) && (showsLoad || state.Remove("loads"));
        foreach (var robot in floor.Robots)
        {
            robot.Speed = 0.5 + 3 * random.NextDouble();
            robot.ActionSeconds = random.Next(4) == 0 ? 35 : 2;
            robot.State.Charge = random.Next(25, 100);
        }
        for (int trouble = 0; trouble < Troubles; trouble++)
        {
            floor.Run(random.Next(3) == 0 ? 0.2 : 10 * random.NextDouble());
            Cause(floor, random, mayReboot: showsLoad, seconds: random.Next(4) == 0 ? 45 : 3 * random.NextDouble());
        }
        floor.LossRate = 0;
        floor.Link.IsPaused = false;
        floor.Run(60);
        // A person must end a pause whose end a restart has cut off, and see to a pick or drop that manual mode has.
        foreach (var (index, robot) in floor.Robots.Index())
            if (robot.State.IsPaused || floor.Link.Attention.Any(entry => entry.Robot == robot.Vehicle.Id))
                floor.Link.Resolve(index, cell: null);
    }

    private static void Cause(VirtualLink floor, Random random, bool mayReboot, double seconds)
    {
        int index = random.Next(floor.Robots.Length);
        var robot = floor.Robots[index];
        var tamper = floor.Tamper;
        void For(Action<bool> set)
        {
            set(true);
            floor.Run(seconds);
            set(false);
        }
        void SetOutOfReach(bool isOut)
        {
            bool Passes(JsonNode message) =>
                !isOut || (string)message["serialNumber"]! != robot.Vehicle.SerialNumber;
            floor.Reaches = Passes;
            floor.Tamper = isOut ? state => Passes(state) && tamper(state) : tamper;
        }
        Action[] troubles =
        [
            () => floor.Link.IsPaused = !floor.Link.IsPaused,
            () => floor.Link.IsPaused = false,
            () => floor.Restart(seconds),
            mayReboot ? () => floor.Reboot(index) : () => floor.Restart(),
            () => floor.Link.Resolve(index, cell: null),
            () => floor.LossRate = random.Next(2) * 0.3,
            () => For(isHeldUp => robot.IsHeldUp = isHeldUp),
            () => For(rejects => robot.RejectsOrders = rejects),
            () => For(isAway => floor.State = floor.State with { Connected = !isAway }),
            () => For(isManual => robot.State.IsManual = isManual),
            () => For(SetOutOfReach),
        ];
        troubles[random.Next(troubles.Length)]();
    }
}
