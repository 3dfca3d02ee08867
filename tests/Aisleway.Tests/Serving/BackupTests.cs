using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Aisleway.Server.Storage;

namespace Aisleway.Tests;

public sealed class BackupTests : Workspace
{
    private const int Skus = 6, UnitsOnShelf = 5000, Backups = 3, MostOrders = 900;

    private static readonly Layout _floor = Layout.Parse("..........\n.SS.SS...P\n.SS.SS....\n..........\n.SS.SS....\n.........P");

    private readonly ConcurrentQueue<string> _acknowledged = [];

    [Fact]
    public async Task ABackupTakenUnderLoadRestoresWithAllThatWasAcknowledgedBeforeIt()
    {
        await File.WriteAllTextAsync(PathOf("floor"), _floor.ToString());
        var stock = _floor.Shelves.Select((shelf, index) => $"{shelf.X},{shelf.Y},s{index % Skus},{UnitsOnShelf}");
        await File.WriteAllLinesAsync(PathOf("stock"), ["x,y,sku,units", .. stock]);
        List<string[]> acknowledgedBefore = [];
        using (var server = new Served(this, "floor --robots 4 --stock stock --unit-time 1 --data data --speed 500"))
        {
            using var stop = new CancellationTokenSource();
            var load =
                Task.WhenAll(AddTasks(server, "a", stop.Token), AddTasks(server, "b", stop.Token), AddOrders(server, stop.Token));
            await Wait.Until(async () => load.IsCompleted || (await Orders(server, "done")).Count > 0, "an order is picked");
            for (int number = 0; number < Backups; number++)
            {
                await Correct(server, $"counted{number}");
                acknowledgedBefore.Add([.. _acknowledged]);
                var (status, output, error) = await Task.Run(() => Aisleway($"backup data copy{number} --json"));
                Assert.Equal((0, ""), (status, error));
                Assert.InRange((int)JsonNode.Parse(output)!["tasks"]!, acknowledgedBefore[^1].Count(IsTask), int.MaxValue);
            }
            await stop.CancelAsync();
            await load;
        }
        Assert.True(acknowledgedBefore[^1].Length > acknowledgedBefore[0].Length, "the server took work during the backups");
        Directory.Delete(PathOf("data"), recursive: true);
        for (int number = 0; number < Backups; number++) await AssertRestores(number, acknowledgedBefore[number]);
    }

    private static bool IsTask(string path) => path.StartsWith("/api/tasks", StringComparison.Ordinal);

    private static async Task<JsonArray> Orders(Served server, string? state = null) =>
        (await server.Get($"/api/orders?limit=1000{(state is null ? "" : $"&state={state}")}"))["orders"]!.AsArray();

    private static async Task Correct(Served server, string sku) =>
        Assert.Equal(200, await server.Status("PUT", "/api/stock", $$"""{"x":1,"y":1,"sku":"{{sku}}","units":7}"""));

    private async Task AddTasks(Served server, string prefix, CancellationToken stop)
    {
        for (int number = 0; !stop.IsCancellationRequested; number++)
        {
            Assert.Equal(201, await server.Add($"{prefix}{number}", _floor.Shelves[number % _floor.Shelves.Count]));
            _acknowledged.Enqueue($"/api/tasks/{prefix}{number}");
            await server.RunOn(steps: 5);
        }
    }

    private async Task AddOrders(Served server, CancellationToken stop)
    {
        for (int number = 0; number < MostOrders && !stop.IsCancellationRequested; number++)
        {
            string order = $$"""{"id":"o{{number}}","priority":1,"lines":[{"sku":"s{{number % Skus}}","units":2}]}""";
            Assert.Equal(201, await server.Status("POST", "/api/orders", order));
            _acknowledged.Enqueue($"/api/orders/o{number}");
            await server.RunOn(steps: 10);
        }
    }

    private async Task AssertRestores(int number, string[] acknowledged)
    {
        Assert.Equal([Store.DatabaseFile], Directory.GetFiles(PathOf($"copy{number}")).Select(Path.GetFileName));
        using var restored = new Served(this, $"--data copy{number} --speed 0");
        foreach (string path in acknowledged) Assert.Equal((path, 200), (path, await restored.Status("GET", path)));

        // Were orders and stock copied at different moments, units would be lost or doubled.
        int picked = (await Orders(restored)).Sum(order => (int)order!["lines"]![0]!["picked"]!);
        var stock = (await restored.Get("/api/stock?limit=1000"))["stock"]!.AsArray()
            .ToLookup(entry => ((string)entry!["sku"]!).StartsWith('s'), entry => (int)entry!["units"]!);
        Assert.True(picked > 0);
        Assert.Equal(_floor.Shelves.Count * UnitsOnShelf, picked + stock[true].Sum());
        Assert.Equal(Enumerable.Repeat(7, number + 1), stock[false]);

        int done = (int)(await restored.Get("/api/figures"))["tasksDone"]!;
        // The fleet may have done all that it had when the backup was taken.
        await restored.Add("more", _floor.Shelves[0]);
        await restored.Send("PATCH", "/api/clock", """{"paused":false,"speed":1000}""");
        await Wait.Until(async () => (int)(await restored.Get("/api/figures"))["tasksDone"]! > done, "the fleet works on");
    }

    [Theory]
    [InlineData("missing copy", "missing: there is no such folder")]
    [InlineData("data/aisleway.db copy", "data/aisleway.db: this is a file")]
    [InlineData(". copy", ".: no aisleway.db can be found")]
    [InlineData("notes copy", "notes: the database in this folder cannot be opened")]
    [InlineData("damaged copy", "damaged: the database in this folder is damaged")]
    [InlineData("data notes", "notes: this exists already")]
    [InlineData("data data/", "data/: this exists already")]
    [InlineData("data missing/copy", "missing/copy: the backup cannot be written")]
    public void ABackupThatCannotBeMadeSaysWhyAndLeavesNothing(string arguments, string cause)
    {
        FillFolder("data");
        FillFolder("damaged");
        using (var file = File.OpenWrite(PathOf("damaged/aisleway.db")))
        {
            file.Position = file.Length / 2;
            file.Write(new byte[file.Length / 2]);
        }
        Directory.CreateDirectory(PathOf("notes"));
        File.WriteAllText(PathOf("notes/aisleway.db"), "these are someone's notes, and no database");
        var (status, _, error) = Aisleway($"backup {arguments}");
        Assert.Equal(2, status);
        Assert.StartsWith($"error: {cause}", error);
        Assert.Equal(["damaged", "data", "notes"], Entries());
    }

    [Fact]
    public void AFullDiskIsNamedAndLeavesNothing()
    {
        FillFolder("data");
        var refusal = Assert.Throws<InputException>(() => Backup.Take(PathOf("data"), PathOf("copy"), mostPages: 20));
        Assert.Contains("the disk is full", refusal.Message);
        Assert.Equal(["data"], Entries());
        Assert.Equal(2000, Backup.Take(PathOf("data"), PathOf("copy")).Tasks);
    }

    [Theory]
    [InlineData("1/data")]
    [InlineData("data-2")]
    [InlineData("data-3")]
    public void AnOlderReleasesFolderIsCopiedAndNotMigrated(string release)
    {
        byte[] released = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Released", release, Store.DatabaseFile));
        Directory.CreateDirectory(PathOf("data"));
        File.WriteAllBytes(PathOf("data/aisleway.db"), released);
        var backup = Backup.Take(PathOf("data"), PathOf("copy"));
        Assert.True(backup.Tasks + backup.Orders > 0);
        Assert.Equal(released, File.ReadAllBytes(PathOf("data/aisleway.db")));
    }

    private void FillFolder(string name)
    {
        using var store = new Store(PathOf(name));
        store.Add(PickTask.AtRandom(_floor, 2000));
    }

    private string[] Entries() => [.. new DirectoryInfo(PathOf("")).GetFileSystemInfos().Select(entry => entry.Name).Order()];
}
