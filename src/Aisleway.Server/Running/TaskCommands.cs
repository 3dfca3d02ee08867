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
                $"task '{id}' is {ServerJson.Name(state)}; only a waiting task is cancelled without force=true");
        return state == TaskState.Cancelled || service.TryCancel(id);
    }

    public static void Reprioritise(this FleetService service, string id, int? priority)
    {
        service.CheckWaiting(id);
        service.SetPriority(id, priority);
    }

    /// <summary>
    /// Puts a task at a place in the queue, counted from 1. Only a difference in priority binds every dispatcher, so the task
    /// gets one of its own, and those ahead of it move up as far as that needs.
    /// </summary>
    public static void Place(this FleetService service, string id, int position)
    {
        service.CheckWaiting(id);
        service.Commit();
        int aheadCount = Math.Min(position - 1, ServerLimits.OpenTasks);
        var others = service.StoredTasks.Queue(0, aheadCount + 2)
            .Where(task => task.Id != id && service.StateInFleet(task.Id) is not null).ToList();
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
        if (service.StateInFleet(id) is { } state) return state;
        var stored = service.StoredTasks.Find(id);
        return stored is { State: not TaskState.Waiting } ? stored.State : throw RefusalException.NoSuch("task", id);
    }
}
