using System.Collections.Concurrent;
using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Simulation;
using Aisleway.Simulation.Trips;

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

    // Tasks that are on disk, for the fleet to take.
    private readonly ConcurrentQueue<(ITask Task, Demand Demand)> _arrivals = new();
    private Warehouse _warehouse = null!;
    private TaskValidator _validator = null!;
    private int _openInFleet;

    public NewTaskWriter(Store store, Warehouse warehouse, Action wakeFleet)
    {
        _store = store;
        _wakeFleet = wakeFleet;
        Serve(warehouse);
        _thread = new(Run) { Name = "new tasks", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Held while tasks are checked and stored, so that the fleet cannot be replaced in between.</summary>
    public Lock Gate { get; } = new();

    /// <summary>A demand points at the shelves of the fleet for which it was made.</summary>
    public void Serve(Warehouse warehouse) =>
        (_warehouse, _validator) = (warehouse, new(warehouse.Setup, warehouse.State.Shelves, warehouse.Setup.NewWays()));

    public Task<int> Add(IReadOnlyList<ITask> tasks)
    {
        var request = new Request(tasks, fresh => _validator.DemandsOf(fresh));
        _requests.Add(request);
        return request.Answer.Task;
    }

    /// <summary>The same on the fleet's thread, with the fleet's own checks.</summary>
    public Task<int> AddNow(IReadOnlyList<ITask> tasks)
    {
        var request = new Request(tasks, fresh =>
        {
            var demands = _warehouse.Work.Validator.DemandsOf(fresh);
            _warehouse.Work.CheckRoom(demands);
            return demands;
        });
        lock (Gate) Store([request]);
        return request.Answer.Task;
    }

    /// <summary>Gives the fleet, on its thread, the tasks that have been stored.</summary>
    public void HandOver()
    {
        while (_arrivals.TryDequeue(out var arrival)) _warehouse.Work.Tasks.Accept(arrival.Demand, arrival.Task.Release);
        _openInFleet = _warehouse.State.Backlog.OpenCount;
    }

    public void Dispose()
    {
        _requests.CompleteAdding();
        _thread.Join();
        _requests.Dispose();
    }

    private static object TermsOf(ITask task) => task is PickTask pick
        ? (pick.Shelf, pick.Station, pick.Release, pick.Priority, pick.PickTime)
        : (TransportTask)task with { Origin = default };

    private void Run()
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
        List<(ITask Task, Demand Demand)> fresh = [];
        int[] counts = [.. group.Select(request => Admit(request, known, fresh))];
        if (fresh.Count > 0) _store.Add(fresh.Select(entry => entry.Task));
        fresh.ForEach(_arrivals.Enqueue);
        foreach (var (request, count) in group.Zip(counts)) request.Answer.TrySetResult(count);
    }

    private int Admit(Request request, Dictionary<string, ITask> known, List<(ITask, Demand)> fresh)
    {
        try
        {
            bool Clashes(ITask task) => known.TryGetValue(task.Id, out var other) && !TermsOf(task).Equals(TermsOf(other));
            if (request.Tasks.FirstOrDefault(Clashes) is { } clash)
                throw RefusalException.Conflict($"the id '{clash.Id}' belongs to another task");
            ITask[] tasks = [.. request.Tasks.Where(task => !known.ContainsKey(task.Id))];
            var demands = request.DemandsOf(tasks);
            ServerLimits.CheckRoom(_openInFleet + _arrivals.Count + fresh.Count, tasks.Length, "tasks");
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

    private sealed record Request(IReadOnlyList<ITask> Tasks, Func<ITask[], Demand[]> DemandsOf)
    {
        public TaskCompletionSource<int> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
