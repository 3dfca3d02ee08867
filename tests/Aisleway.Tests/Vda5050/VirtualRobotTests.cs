using System.Diagnostics;
using System.Text.Json;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>The whole program against other people's software: mosquitto, and the virtual robots of vda-5050-lib.</summary>
[Trait("Category", "Vda5050")]
public sealed class VirtualRobotTests : Workspace
{
    private static readonly Layout _floor = Layout.Blocks(3, 3);
    private static readonly IReadOnlyList<PickTask> _tasks = PickTask.AtRandom(_floor, 50);

    private readonly int _port = DemoRobots.FreePort();
    private readonly List<Process> _processes = [];

    private string BrokerUrl => $"mqtt://127.0.0.1:{_port}";

    public override void Dispose()
    {
        foreach (var process in _processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
        base.Dispose();
    }

    private Process Launch(string program, params string[] arguments)
    {
        _processes.Add(Process.Start(new ProcessStartInfo(NeedsProgramsFactAttribute.Locate(program)!, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!);
        return _processes[^1];
    }

    private Process StartBroker()
    {
        File.WriteAllText(
            PathOf("broker.conf"), $"listener {_port} 127.0.0.1\nallow_anonymous true\nlog_dest none\nset_tcp_nodelay true\n");
        return Launch("mosquitto", "-c", PathOf("broker.conf"));
    }

    private async Task StartRobots(Observer observer, string firstRobotsUrl)
    {
        await Wait.Until(() => observer.IsListening, "the broker listens");
        var robots = Robot.AtRandom(_floor, 10, seed: 5);
        await LaunchRobots(robots.Select(robot => robot.Id), robots.Select((robot, index) => new
        {
            serialNumber = robot.Id,
            brokerUrl = index == 0 ? firstRobotsUrl : BrokerUrl,
            x = robot.Start.X,
            y = -robot.Start.Y,
        }));
        await File.WriteAllTextAsync(PathOf("floor"), _floor.ToString());
        await File.WriteAllLinesAsync(
            PathOf("tasks"), ["id,x,y", .. _tasks.Select(task => $"{task.Id},{task.Shelf.X},{task.Shelf.Y}")]);
    }

    private async Task LaunchRobots(IEnumerable<string> ids, IEnumerable<object> settings)
    {
        string script = Path.Combine(VirtualRobotsFactAttribute.Repository, "web", "tests", "virtual-robots.mjs");
        Assert.Equal("ready", await Launch("node", script, JsonSerializer.Serialize(settings)).StandardOutput.ReadLineAsync());
        var parameters = new { stationType = "floor", loadType = "EPAL", duration = 0.5 };
        await File.WriteAllTextAsync(PathOf("fleet"), JsonSerializer.Serialize(new
        {
            format = "aisleway-fleet",
            version = 1,
            silenceSeconds = 4,
            actions = new { pick = parameters, drop = parameters },
            robots = ids.Select(id => new { manufacturer = "Virtual", serialNumber = id, version = "2.0.0" }),
        }));
    }

    private Served Serve(string url) =>
        new(this, $"floor --tasks tasks --pick-time 2 --fleet fleet --mqtt {url} --data data --speed 30");

    private static async Task UntilDone(Served server, int count)
    {
        async Task<bool> IsDone() => (int)(await server.Get("/api/figures"))["tasksDone"]! >= count;
        if (await Record.ExceptionAsync(() => Wait.Until(IsDone, $"{count} tasks are done")) is { } failure)
            Assert.Fail($"{failure.Message}\n{await server.Get("/api/figures")}\n{await server.Get("/api/attention")}");
    }

    private static async Task AssertEachTaskWasDoneOnce(Served server, Observer observer)
    {
        await UntilDone(server, 50);
        Assert.Equal(50, (await server.Ids("/api/tasks?state=done")).Length);
        foreach (string type in (string[])["pick", "drop"])
            Assert.Equal(_tasks.Select(task => $"{task.Shelf}").Order(), observer.Finished(type).Select(cell => $"{cell}").Order());
        Assert.True(observer.Reports > 2000);
        Assert.Empty(observer.Collisions);
        observer.AssertSentValidMessages();
    }

    [VirtualRobotsFact]
    public async Task TenVirtualRobotsFinishFiftyTasks()
    {
        StartBroker();
        using var observer = new Observer(new(new(BrokerUrl)));
        await StartRobots(observer, BrokerUrl);
        using var server = Serve(BrokerUrl);
        await AssertEachTaskWasDoneOnce(server, observer);
        Assert.Empty(observer.Errors.Take(1));
    }

    [VirtualRobotsFact]
    public async Task TheyCarryLoadsOnASite()
    {
        StartBroker();
        AddPlant();
        using var observer = new Observer(new(new(BrokerUrl)));
        await Wait.Until(() => observer.IsListening, "the broker listens");
        object At(string serialNumber, int x, int y) =>
            new { serialNumber, brokerUrl = BrokerUrl, x, y, mapId = "plant", timeLapse = 20 };
        await LaunchRobots(["a", "b"], [At("a", 0, 0), At("b", 12, 6)]);
        using var server = new Served(this, $"plant.json --tasks 4 --fleet fleet --mqtt {BrokerUrl} --speed 200");
        await UntilDone(server, 4);
        await Wait.Until(() => observer.Finished("drop").Count() == 4, "the observer has seen the drops");
        Assert.Equal(4, observer.Finished("pick").Count());
        Assert.Empty(observer.Errors.Take(1));
        observer.AssertSentValidMessages();
    }

    [VirtualRobotsFact]
    public async Task TheyAlsoDoWithLostMessagesALostRobotABrokerRestartAndAKilledServer()
    {
        var broker = StartBroker();
        using var observer = new Observer(new(new(BrokerUrl)), seesAll: false);
        using LossyRelay serversLine = new(_port, lossRate: 0.1), firstRobotsLine = new(_port, lossRate: 0);
        await StartRobots(observer, firstRobotsLine.Url);
        using (var server = Serve(serversLine.Url))
        {
            await UntilDone(server, 5);
            firstRobotsLine.IsCut = true;
            await Wait.Until(
                async () => (await server.Get("/api/attention")).AsArray().Any(robot => (string)robot!["robot"]! == "r1"),
                "r1 is missed");
            // The outage is the fault: it lasts long enough for the others to be planned round the robot.
            await Task.Delay(3000);
            firstRobotsLine.IsCut = false;
            await UntilDone(server, 18);
            broker.Kill();
            // The observer must be back before the server is, or a new order could wipe a finished lift that it has not seen.
            serversLine.IsCut = true;
            await Wait.Until(() => !observer.IsListening, "the broker is missed");
            StartBroker();
            await Wait.Until(() => observer.IsListening, "the broker listens again");
            serversLine.IsCut = false;
            await UntilDone(server, 30);
        }
        using var restarted = Serve(serversLine.Url);
        await AssertEachTaskWasDoneOnce(restarted, observer);
        Assert.True(serversLine.Dropped > 100);
    }
}
