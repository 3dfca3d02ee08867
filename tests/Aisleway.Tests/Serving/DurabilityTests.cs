using System.Text.Json.Nodes;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;
using Aisleway.Simulation;
using Microsoft.Data.Sqlite;

namespace Aisleway.Tests;

public sealed class DurabilityTests : Workspace
{
    private static readonly Layout _floor = Layout.Blocks(3, 3, density: 0.9, chargers: 3);

    public DurabilityTests() => File.WriteAllText(PathOf("floor"), _floor.ToString());

    private SqliteConnection OpenDatabase()
    {
        var database = new SqliteConnection($"Data Source={PathOf("data/aisleway.db")};Pooling=False");
        database.Open();
        return database;
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("zones")]
    [InlineData("auto --turning --battery 300 --reslot --fault-rate 0.002 --pick-distribution 2..6 --real-time")]
    public async Task AfterKillsAtRandomMomentsEveryAcknowledgedTaskHasFinishedOnce(string planner)
    {
        var random = new Random(1);
        HashSet<string> acknowledged = [], toCancel = [];
        int killsMidCarry = 0;
        for (int life = 0; life < 8; life++)
        {
            string flags = life == 0 ? $"floor --robots 9 --pick-time 2 --planner {planner} " : "";
            using var server = new Served(this, $"{flags}--data data --trace trace --speed 150");
            int before = acknowledged.Count;
            var client = AddUntilKilled(server, new(life), $"{life}-", acknowledged, toCancel);
            await Wait.Until(() => acknowledged.Count > before + 5 || client.IsCompleted, "tasks are taken");
            await Wait.Until(async () => (await server.Ids("/api/tasks?state=delivering")).Length > 0, "a shelf is carried");
            await server.RunOn(random.Next(60));
            server.Kill();
            await client;
            using var database = OpenDatabase();
            killsMidCarry += Math.Sign(database.Number("SELECT count(*) FROM tasks WHERE state IN ('delivering', 'returning')"));
        }
        using var last = new Served(this, "--data data --trace trace --speed 100000");
        await last.UntilIdle();

        // The trace runs through all the lives, so the validator would catch a shelf that was lost or doubled.
        var verdict = JsonNode.Parse(Aisleway("check trace --json").Output)!;
        Assert.True((bool)verdict["valid"]!, verdict.ToJsonString());
        var events = File.ReadLines(PathOf("trace")).SelectMany(line => JsonNode.Parse(line)!["events"]?.AsArray() ?? [])
            .ToLookup(happening => (string)happening!["task"]!, happening => (string)happening!["type"]!);
        Assert.All(events, types => Assert.Equal(types.Count(type => type == "lift"), types.Count(type => type == "drop")));
        foreach (string id in acknowledged.Except(toCancel))
            Assert.Equal((id, "done", 1), (id, await last.StateOf(id), events[id].Count(type => type == "drop")));
        Assert.True(killsMidCarry >= 4 && acknowledged.Count > 30, $"{killsMidCarry} kills mid-carry, {acknowledged.Count} tasks");
    }

    private static async Task AddUntilKilled(
        Served server, Random random, string prefix, HashSet<string> acknowledged, HashSet<string> toCancel)
    {
        try
        {
            for (int number = 0; ; number++)
            {
                Assert.Equal(201, await server.Add($"{prefix}{number}", _floor.Shelves[random.Next(_floor.Shelves.Count)]));
                acknowledged.Add($"{prefix}{number}");
                await server.RunOn(steps: 2);
                if (number % 5 == 4 && await server.Ids("/api/tasks?state=delivering") is [var victim, ..] && toCancel.Add(victim))
                    await server.Send("DELETE", $"/api/tasks/{victim}?force=true");
            }
        }
        catch (Exception error) when (error is HttpRequestException or IOException or System.Net.Sockets.SocketException)
        {
            // The server is gone, as intended.
        }
    }

    [Fact]
    public async Task AFolderThatWillNotDoIsRefusedAndLeftAsItWas()
    {
        void AssertRefused(string arguments, string cause) => Assert.Matches(
            $"^2 error: data: {cause}",
            Aisleway($"serve {arguments} --data data --port 0") is var (status, _, error) ? $"{status} {error}" : "");

        using (var server = new Served(this, "floor --data data --speed 0"))
        {
            await server.Add("kept", new(2, 2));
            AssertRefused("floor", "another server is using this folder");
        }
        await File.WriteAllTextAsync(PathOf("other"), "S..P");
        AssertRefused("other", "the folder holds a fleet on a different layout");
        using (var database = OpenDatabase()) database.Run("PRAGMA user_version = 99");
        AssertRefused("floor", "the folder was written by a newer Aisleway");
        using (var database = OpenDatabase()) database.Run($"PRAGMA user_version = {Schema.Migrations.Length}");
        using (var again = new Served(this, "floor --data data --speed 0")) Assert.Equal("waiting", await again.StateOf("kept"));

        foreach (string file in Directory.GetFiles(PathOf("data"))) File.Delete(file);
        await File.WriteAllTextAsync(PathOf("data/aisleway.db"), "these are someone's notes, and no database");
        AssertRefused("floor", "the database in this folder cannot be opened");
    }

    [Fact]
    public void MigrationsKeepTheDataAndAFailedOneChangesNothing()
    {
        using (var store = new Store(PathOf("data"))) store.Add([new PickTask("kept", new(2, 2))]);
        using var database = OpenDatabase();
        string[] next = [.. Schema.Migrations, "ALTER TABLE tasks ADD COLUMN note TEXT DEFAULT 'none'"];
        Assert.Throws<SqliteException>(() => Schema.Migrate(database, [.. next, "no statement"], "data"));
        Assert.Equal(Schema.Migrations.Length, database.Number("PRAGMA user_version"));
        Schema.Migrate(database, next, "data");
        Assert.Equal(1, database.Number("SELECT count(*) FROM tasks WHERE id = 'kept' AND note = 'none'"));
    }

    [Fact]
    public async Task AFullDiskRefusesNewTasksAndTheRestFinishOnceThereIsRoom()
    {
        using var store = new Store(PathOf("data"));
        using var service =
            new FleetService(store, new FleetSetup(_floor, Robot.AtRandom(_floor, 8), [], new()), new() { Speed = 0 });
        PickTask[] Batch(int number) =>
            [.. PickTask.AtRandom(_floor, 20, number).Select(task => new PickTask($"{number}{task.Id}", task.Shelf))];
        int accepted = await service.Add(Batch(0));
        store.LimitPages(1);
        await Assert.ThrowsAsync<IOException>(async () =>
        {
            for (int number = 1; number < 1000; number++) accepted += await service.Add(Batch(number));
        });
        await service.Do(() => (service.Clock.IsPaused, service.Clock.Speed) = (false, ServerLimits.Speed), changesFleet: false);
        await Wait.Until(() => service.Snapshot.DiskTrouble is not null, "the fleet's own writes fail");

        store.LimitPages(1_000_000);
        await Wait.Until(() => store.Reader.OpenTasks().Count == 0, "every task is over");
        using var database = OpenDatabase();
        Assert.Equal(["ok"], database.Query("PRAGMA integrity_check", row => row.GetString(0)));
        Assert.Equal(accepted, database.Number("SELECT count(*) FROM tasks"));
        Assert.Equal(accepted, database.Number("SELECT count(*) FROM events WHERE state = 'done'"));
        Assert.Equal(0, await service.Do(() => service.Fleet.Summarise().Tasks));
    }
}
