using Aisleway.Server.Common;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Running;

/// <summary>Takes a task through a tiny fleet and a store in memory, so that the first real one finds its code compiled.</summary>
internal static class WarmUp
{
    public static void Run()
    {
        var layout = Layout.Blocks(1, 1);
        var fleet = new Fleet(layout, Robot.AtRandom(layout, 2), new() { Threads = 1 });
        var tasks = PickTask.AtRandom(layout, 3);
        using var store = new Store(null);
        using var journal = new Journal(store, fleet);
        store.Add(tasks);
        fleet.Add(tasks);
        ServerJson.Write(store.Reader.Tasks.Find(tasks[0].Id));
        fleet.Run(journal.Record);
        journal.Commit();
    }
}
