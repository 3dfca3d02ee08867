using System.Net;
using System.Text.RegularExpressions;
using Aisleway.Server.Vda5050;
using Microsoft.Playwright;
using MQTTnet;
using MQTTnet.Server;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

/// <summary>Watching the robots: their list, the alarms, the broker and charging.</summary>
public sealed class ConsoleRobotTests : ConsoleWorkspace
{
    private ILocator Alarms => Page.Locator("#alarms li:not(.gone)");

    [NeedsProgramsFact(Browser)]
    public async Task OneRobotAmongThousandsIsFoundFollowedAndStoppedByName()
    {
        await Open("--blocks 30x30 --robots 2000 --speed 0");
        await Expect(Page.Locator("#robot-count")).ToHaveTextAsync("first 100 of 2,000");
        await Page.Keyboard.PressAsync("/");
        // These letters and digits are also keys of the console.
        await Page.Keyboard.TypeAsync("r1990");
        await Expect(Page.Locator("#robots li b")).ToHaveTextAsync(["r1990"]);
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.Locator("#detail")).ToContainTextAsync("Robot r1990 at");
        await Expect(Page.Button("Follow")).ToHaveAttributeAsync("aria-pressed", "true");

        await Page.Press("Stop r1990 f");
        await Expect(Alarms).ToContainTextAsync(["r1990 was stopped by an operator"]);
        await Page.ExpectPixels("stopped", least: 30);
        await Page.Locator("#find").FillAsync("stopped");
        await Expect(Page.Locator("#robots li b")).ToHaveTextAsync(["r1990"]);
        await Page.Locator("#find").FillAsync("");
        await Expect(Page.Locator("#robots li b").Nth(1)).ToHaveTextAsync("r1");
        await Expect(Page.Locator("#robots li").First).ToHaveTextAsync("r1990" + "stopped");
    }

    [NeedsProgramsFact(Browser)]
    public async Task RobotsAreVisibleOnAVeryLargeFloor()
    {
        string[] rows = ["S" + new string('.', 898) + "P", .. Enumerable.Repeat(new string('.', 900), 399)];
        await File.WriteAllLinesAsync(PathOf("floor"), rows);
        await File.WriteAllTextAsync(PathOf("robots"), "id,x,y\nnear,5,5\nfar,700,200");
        await Open();
        await Page.ExpectPixels("idle", least: 2 * 30);
        await Page.Locator("#robots button", new() { HasText = "far" }).ClickAsync();
        await Page.ExpectPixels("idle", least: 100, side: 20);
    }

    [NeedsProgramsFact(Browser)]
    public async Task AnAlarmKeepsItsAgeThroughAReloadWhateverTheBrowsersClockSays()
    {
        await Serve(Paused);
        await Page.Clock.SetSystemTimeAsync("2001-01-01T00:00:00Z");
        await Visit();
        await Expect(Page.Locator("#alarm-lamp")).ToHaveTextAsync("No alarms");
        await Server.Send("PUT", "/api/robots/r/fault");
        await Expect(Alarms).ToContainTextAsync(["r was stopped by an operator"]);
        await Expect(Page).ToHaveTitleAsync(new Regex(@"^\(1\)"));
        await Wait.Until(async () => (double)(await Server.Get("/api/alarms"))[0]!["ageSeconds"]! > 4, "the alarm has aged");

        await Visit();
        Assert.Matches(@"^(([3-9]|\d\d) s|\d min)$", await Alarms.Locator("time").InnerTextAsync());
        await Page.Press("Let it go on: r");
        await Expect(Alarms).ToContainTextAsync(["goes on after the next step"]);
        await Page.Press("Play");
        await Expect(Alarms).ToHaveCountAsync(0);
        await Expect(Page.Locator("#alarm-lamp")).ToHaveTextAsync("No alarms");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ASimulatedRobotShowsAsCharging()
    {
        await Open("--blocks 2x2 --chargers 2 --battery 150 --robots 1 --tasks 20 --speed 0");
        async Task<bool> Is(string fact) => (bool)(await Server.Get("/api/robots/r1"))[fact]!;
        await StepUntil(() => Is("seeksCharger"), "the robot goes to charge");
        await Expect(Page.Locator("#robots li span")).ToHaveTextAsync("going to charge");
        await StepUntil(() => Is("charging"), "the robot charges");
        await Expect(Page.Locator("#robots li span")).ToHaveTextAsync("charging");
        await Expect(Page.Locator("#legend li")).ToContainTextAsync(["Idle0", "Charging1"]);
        await Page.ExpectPixels("charging", least: 30);
        Assert.Equal("idle", (string?)(await Server.Get("/api/robots/r1"))["state"]);
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARealRobotsSilenceItsChargingAndTheLossOfItsBrokerAreShown()
    {
        int port = DemoRobots.FreePort();
        using var broker = new MqttServerFactory().CreateMqttServer(new MqttServerOptionsBuilder()
            .WithDefaultEndpoint().WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback).WithDefaultEndpointBoundIPV6Address(IPAddress.None).Build());
        await broker.StartAsync();
        await File.WriteAllTextAsync(PathOf("fleet.json"), """
            {"format":"aisleway-fleet","version":1,"topicPrefix":"uagv/v2","mapId":"floor",
             "robots":[{"id":"r","manufacturer":"Test","serialNumber":"1","version":"2.1.0"}]}
            """);
        await Open($"floor --mqtt mqtt://127.0.0.1:{port} --fleet fleet.json");
        await Expect(Page.Locator("#broker")).ToHaveTextAsync("Broker connected");
        await Expect(Alarms).ToContainTextAsync(["r has not been heard from on uagv/v2/Test/1/state. Every robot waits"]);
        await Expect(Page.Locator("#robots li span")).ToHaveTextAsync("needs a person");

        int sent = 0;
        async Task<bool> ReportAndSeeCharging()
        {
            var state = new MqttApplicationMessageBuilder().WithTopic("uagv/v2/Test/1/state").WithPayload(ChargingState(++sent));
            await broker.InjectApplicationMessage(new(state.Build()));
            return await Page.Locator("#robots li span").InnerTextAsync() == "charging";
        }
        await Wait.Until(ReportAndSeeCharging, "the robot shows as charging");

        await broker.StopAsync();
        await Expect(Page.Locator("#broker")).ToHaveTextAsync("No broker");
        await Expect(Alarms.First).ToContainTextAsync("Broker:");
        Assert.False((bool)(await Server.Get("/api/figures"))["broker"]!["connected"]!);
    }

    private static string ChargingState(int headerId) => $$"""
        {"headerId":{{headerId}},"timestamp":"{{DateTime.UtcNow:O}}","version":"2.1.0","manufacturer":"Test","serialNumber":"1",
         "orderId":"","orderUpdateId":0,"lastNodeId":"","lastNodeSequenceId":0,"nodeStates":[],"edgeStates":[],"actionStates":[],
         "agvPosition":{"x":1,"y":-1,"theta":0,"mapId":"floor","positionInitialized":true},"driving":false,"loads":[],
         "batteryState":{"batteryCharge":40,"charging":true},"operatingMode":"AUTOMATIC",
         "safetyState":{"eStop":"NONE","fieldViolation":false},"errors":[]}
        """;
}
