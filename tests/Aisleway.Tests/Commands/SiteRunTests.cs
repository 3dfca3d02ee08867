using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class SiteRunTests : Workspace
{
    public SiteRunTests()
    {
        AddPlant();
        File.WriteAllText(PathOf("tasks.csv"), "ID;From;To;Release\nt1;Goods in;Press;\nt2;Press;out;30\n");
        File.WriteAllText(PathOf("robots.csv"), "id,node\nann,charge\n");
        foreach (string name in (string[])["store.lif.json", "store-places.csv", "shop.layout", "orders.csv"])
            File.Copy(Path.Combine(AppContext.BaseDirectory, "Shipped", name), PathOf(name));
    }

    private JsonNode Answer(string arguments)
    {
        var (status, output, error) = Aisleway($"{arguments} --json");
        Assert.Equal((0, ""), (status, error));
        return JsonNode.Parse(output)!;
    }

    [Fact]
    public void TablesRunToATimelineThatPassesTheCheckAndToAReport()
    {
        var run = Answer("run plant.json --robots robots.csv --tasks tasks.csv --timeline run.jsonl --report run.html");
        var verdict = Answer("check run.jsonl");
        Assert.Equal(("finished", 2), ((string)run["status"]!, (int)verdict["tasksDone"]!));
        Assert.Equal((double)run["seconds"]!, (double)verdict["seconds"]!, 0.001);
        Assert.Contains("plant.json", File.ReadAllText(PathOf("run.html")));
    }

    [Fact]
    public void ASeedGivesTheSameRunAndSecondsEndIt()
    {
        const string command = "run plant.json --robots 3 --tasks 200 --seconds 300 --seed ";
        var run = Answer(command + 1);
        Assert.Equal("step-limit", (string)run["status"]!);
        Assert.InRange((double)run["seconds"]!, 250, 300);
        Assert.Equal((double)run["metres"]!, (double)Answer(command + 1)["metres"]!);
        Assert.NotEqual((double)run["metres"]!, (double)Answer(command + 2)["metres"]!);
    }

    [Fact]
    public void TheReportOfARunThatWasEndedHasItsStatusAndItsFigures()
    {
        var run = Answer("run plant.json --robots 3 --tasks 200 --seconds 300 --report run.html");
        string page = File.ReadAllText(PathOf("run.html"));
        Assert.Contains("step-limit", page);
        Assert.Contains($"\"tasksPerHour\":{run["tasksPerHour"]}", page);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void NoBatteryRunsFlatOnACrowdedOneWayLoop(int seed)
    {
        var run = Answer($"run plant.json --robots 6 --battery 400 --tasks 80 --seed {seed} --timeline run.jsonl");
        Assert.InRange((double)run["leastCharge"]!, 0.01, 1);
        Assert.Equal(80, (int)Answer("check run.jsonl")["tasksDone"]!);
    }

    [Fact]
    public void TheSameOrdersRunOnALayoutAndOnASiteLoadPlaces()
    {
        int UnitsPickedOn(string floor)
        {
            const string Work = "--robots 3 --orders orders.csv --stock auto --unit-time 4.5 --pick-time 0.5";
            var run = JsonNode.Parse(Aisleway($"run {floor} {Work} --timeline run.jsonl --json").Output)!;
            Assert.Equal((int)run["unitsPicked"]!, (int)Answer("check run.jsonl")["unitsPicked"]!);
            return (int)run["unitsPicked"]!;
        }
        int ordered = Order.Load(PathOf("orders.csv")).SelectMany(order => order.Lines).Sum(line => line.Units);
        Assert.Equal(ordered, UnitsPickedOn("shop.layout"));
        Assert.Equal(ordered, UnitsPickedOn("store.lif.json --places store-places.csv"));
    }

    [Fact]
    public void ShowCountsLevelsAndPlaces()
    {
        var site = Answer("show store.lif.json --places store-places.csv");
        Assert.Equal((2, 15, 1), ((int)site["levels"]!, (int)site["shelves"]!, (int)site["pickStations"]!));
    }

    [Fact]
    public void AScenarioNamesAPickerByItsNode()
    {
        File.WriteAllText(PathOf("slow.json"), """
            {"format":"aisleway-scenario","version":1,"layout":"store.lif.json","places":"store-places.csv","robots":1,"tasks":2,
             "pickers":[{"node":"bench","pickTime":500.5}]}
            """);
        Assert.InRange((double)Answer("run slow.json")["seconds"]!, 1001, 1400);
    }

    [Fact]
    public void TasksThatADeadRobotCutsOffOnAOneWayLoopAreBlocked()
    {
        File.WriteAllText(PathOf("faults.csv"), "robot,start,duration\nr1,10,\n");
        var run = JsonNode.Parse(Aisleway("run plant.json --robots 2 --tasks 5 --faults faults.csv --json").Output)!;
        Assert.Equal("blocked", (string)run["status"]!);
    }

    [Fact]
    public void ASlowerElevatorMakesALongerRun()
    {
        double Seconds(string flag) =>
            (double)Answer($"run store.lif.json --places store-places.csv --robots 1 --tasks 10 {flag}")["seconds"]!;
        Assert.True(Seconds("--elevator-time 2.5") < Seconds("--elevator-time 10"));
    }

    [Theory]
    [InlineData("A-1,shelf", "no node of the kind 'pick'")]
    [InlineData("a-1,shelf", "did you mean 'A-1'?")]
    [InlineData("A-1,shelv", "a kind is one of")]
    [InlineData("A-1,shelf\nA-1,pick", "line 2 gives the node 'A-1' another kind")]
    public void BadPlacesAreRefusedWithTheirCause(string rows, string cause)
    {
        File.WriteAllText(PathOf("places.csv"), $"node,kind\n{rows}\n");
        var (status, _, error) = Aisleway("run store.lif.json --places places.csv");
        Assert.Equal(2, status);
        Assert.Contains(cause, error);
    }

    [Fact]
    public void ASweepNamesTheFleetThatMeetsATarget()
    {
        double ofOne = (double)Answer("run plant.json --robots 1 --tasks 30")["tasksPerHour"]!;
        var sweep = Answer($"sweep plant.json --robots 1..3 --tasks 30 --seeds 2 --target {(int)(1.3 * ofOne)}");
        Assert.Equal("tasks an hour", (string)sweep["unit"]!);
        Assert.StartsWith("2 robots meet the target", (string)sweep["answer"]!["headline"]!);
    }

    [Theory]
    [InlineData("run plant.json --robots 99", "99 robots of radius 0.4 m do not fit on this site")]
    [InlineData("sweep plant.json --robots 1,99", "99 robots of radius 0.4 m do not fit on this site")]
    [InlineData("sweep plant.json shop.layout --robots 1", "give --real-time to sweep both")]
    [InlineData("run store.lif.json --places store-places.csv --dispatch-command true", "does not go with a site")]
    [InlineData("run plant.json --reslot", "--reslot needs shelves")]
    [InlineData("run plant.json --robot-radius 0", "a robot's radius must be from")]
    [InlineData("run plant.json --tasks robots.csv", "'from'")]
    [InlineData("run --blocks 1x1 --robot-radius 1", "--robot-radius is for sites")]
    [InlineData("run plant.json --timeline plant.json", "would overwrite")]
    public void BadInputIsRefusedWithItsCause(string arguments, string cause)
    {
        var (status, _, error) = Aisleway(arguments);
        Assert.Equal(2, status);
        Assert.Contains(cause, error);
        Assert.False(Directory.Exists(PathOf("aisleway-sweep")));
    }
}
