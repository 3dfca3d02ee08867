using Aisleway.Server.Common;

namespace Aisleway.Server.Running;

/// <summary>What a person or a warehouse system may do to a stored task. These run on the fleet's thread.</summary>
internal static class TaskCommands
{
    /// <summary>Returns false while a robot is lifting the load, as nobody knows then whether it is on board.</summary>
    public static bool Cancel(this FleetService service, string id, bool force)
    {
        var state = service.StateOf(id);
        if (state == TaskState.Done) throw RefusalException.Conflict($"task '{id}' is done");
        if (state != TaskState.Waiting && !force)
            throw RefusalException.Conflict(
                $"task '{id}' is {ServerJson.Name(state)}", "; only a waiting task is cancelled without force=true");
        if (state == TaskState.Cancelled) return true;
        var warehouse = service.Fleet.Warehouse;
        var demand = warehouse.Work.Tasks.Find(id)!;
        // On a shared trip it has counted as done since its pick.
        if (state == TaskState.Returning && service.Fleet.Options.HasSharedTrips)
            throw RefusalException.Conflict($"task '{id}' has been picked");
        bool isCarried = demand.Transport is not null && state == TaskState.Delivering;
        // A transport's load has no slot to go back to, so only a person can take it off.
        if (isCarried && !warehouse.Incidents.Breakdowns.IsStopping(demand.Robot, warehouse.State.Now))
            throw RefusalException.Conflict($"the load of task '{id}' is on robot '{service.Fleet.Robots[demand.Robot].Id}'; "
                + "stop that, take the load off, and then cancel");
        if ((isCarried || state == TaskState.Fetching) && service.Link?.IsActing(demand.Robot) == true) return false;
        warehouse.Work.Progress.Cancel(demand, warehouse.State.Now);
        return true;
    }

    public static void Reprioritise(this FleetService service, string id, int? priority)
    {
        service.CheckWaiting(id);
        service.Journal.Touch(service.Fleet.Warehouse.Work.Tasks.Find(id)!);
        service.Fleet.Reprioritise(id, priority);
    }

    /// <summary>
    /// Puts a task at a place in the queue, counted from 1. Only a difference in priority binds every dispatcher, so the task
    /// gets one of its own, and those ahead of it move up as far as that needs.
    /// </summary>
    public static void Place(this FleetService service, string id, int position)
    {
        service.CheckWaiting(id);
        service.Journal.Commit();
        int aheadCount = Math.Min(position - 1, ServerLimits.OpenTasks);
        var others = service.Store.Reader.Queue(0, aheadCount + 2)
            .Where(task => task.Id != id && service.Fleet.StateOf(task.Id) is not null).ToList();
        var ahead = others.Take(aheadCount).GroupBy(task => task.Priority).ToList();
        long priority = others.ElementAtOrDefault(aheadCount)?.Priority - 1L ?? (ahead.Max(group => group.Key) + 2L ?? 0);
        static int Fit(long value) => (int)Math.Clamp(value, int.MinValue, int.MaxValue);
        service.Reprioritise(id, Fit(priority));
        foreach (var group in Enumerable.Reverse(ahead).TakeWhile(group => !(group.Key < priority)))
        {
            priority--;
            foreach (var task in group) service.Reprioritise(task.Id, Fit(priority));
        }
    }

    private static void CheckWaiting(this FleetService service, string id)
    {
        var state = service.StateOf(id);
        if (state == TaskState.Waiting) return;
        throw RefusalException.Conflict($"task '{id}' is {ServerJson.Name(state)}; only a waiting task has a place in the queue");
    }

    // The fleet forgets closed tasks. One that is on disk as waiting, but has yet to reach the fleet, is not yet acknowledged.
    private static TaskState StateOf(this FleetService service, string id)
    {
        if (service.Fleet.StateOf(id) is { } state) return state;
        var stored = service.Store.Reader.Tasks.Find(id);
        return stored is { State: not TaskState.Waiting } ? stored.State : throw RefusalException.NoSuch("task", id);
    }
}
