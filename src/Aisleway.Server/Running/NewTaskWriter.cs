using System.Collections.Concurrent;
using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Simulation;

namespace Aisleway.Server.Running;

/// <summary>
/// Checks new tasks and puts them on disk, on a thread of its own, so that no answer waits for a step to be planned.
/// Requests that arrive during one write share the next.
/// </summary>
internal sealed class NewTaskWriter : IDisposable
{
    private const int MostRequestsPerWrite = 1000;

    private readonly Store _store;
    private readonly Action _wakeFleet;
    private readonly BlockingCollection<Request> _requests = [];
    private readonly Thread _thread;

    public NewTaskWriter(Store store, TaskValidator validator, Action wakeFleet)
    {
        _store = store;
        _wakeFleet = wakeFleet;
        Validator = validator;
        _thread = new(Serve) { Name = "new tasks", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Held while tasks are checked and stored, so that the floor cannot change in between.</summary>
    public Lock Gate { get; } = new();

    public TaskValidator Validator { get; set; }

    /// <summary>Tasks that are on disk, for the fleet to take.</summary>
    public ConcurrentQueue<Demand> Arrivals { get; } = new();

    /// <summary>The open tasks that the fleet has taken.</summary>
    public int OpenInFleet { get; set; }

    /// <summary>
    /// Stores all the tasks or none. Returns how many were new: one that is sent again unchanged is left as it is.
    /// </summary>
    public Task<int> Add(IReadOnlyList<PickTask> tasks)
    {
        ServerLimits.CheckBatch(tasks.Count, "tasks");
        var request = new Request(tasks, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _requests.Add(request);
        return request.Answer.Task;
    }

    public void Dispose()
    {
        _requests.CompleteAdding();
        _thread.Join();
        _requests.Dispose();
    }

    private static bool AreAlike(PickTask first, PickTask second) =>
        (first.Shelf, first.Station, first.Release, first.Priority, first.PickTime)
            == (second.Shelf, second.Station, second.Release, second.Priority, second.PickTime);

    private void Serve()
    {
        foreach (var first in _requests.GetConsumingEnumerable())
        {
            List<Request> group = [first];
            while (group.Count < MostRequestsPerWrite && _requests.TryTake(out var next)) group.Add(next);
            try
            {
                lock (Gate) Store(group);
            }
            catch (Exception error)
            {
                foreach (var request in group) request.Answer.TrySetException(error);
            }
            _wakeFleet();
        }
    }

    private void Store(List<Request> group)
    {
        var known = _store.Reader.Tasks.Find(group.SelectMany(request => request.Tasks).Select(task => task.Id))
            .ToDictionary(task => task.Id, task => task.Request);
        List<(PickTask Task, Demand Demand)> fresh = [];
        int[] counts = [.. group.Select(request => Admit(request, known, fresh))];
        if (fresh.Count > 0) _store.Add(fresh.Select(entry => entry.Task));
        foreach (var (_, demand) in fresh) Arrivals.Enqueue(demand);
        foreach (var (request, count) in group.Zip(counts)) request.Answer.TrySetResult(count);
    }

    private int Admit(Request request, Dictionary<string, PickTask> known, List<(PickTask, Demand)> fresh)
    {
        try
        {
            var clash = request.Tasks.FirstOrDefault(task => known.TryGetValue(task.Id, out var other) && !AreAlike(task, other));
            if (clash is not null) throw RefusalException.Conflict($"the id '{clash.Id}' belongs to another task");
            PickTask[] tasks = [.. request.Tasks.Where(task => !known.ContainsKey(task.Id))];
            var demands = Validator.DemandsOf(tasks);
            if (tasks.Length > 0) ServerLimits.CheckOpenTasks(OpenInFleet + Arrivals.Count + fresh.Count + tasks.Length);
            foreach (var task in tasks) known[task.Id] = task;
            fresh.AddRange(tasks.Zip(demands));
            return tasks.Length;
        }
        catch (Exception error) when (error is InputException or RefusalException)
        {
            request.Answer.SetException(error);
            return 0;
        }
    }

    private sealed record Request(IReadOnlyList<PickTask> Tasks, TaskCompletionSource<int> Answer);
}
