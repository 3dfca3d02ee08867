using Aisleway.Formats;
using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Api;

/// <summary>A task to add. It names a shelf or, as a transport, has a place to lift at and one to drop at.</summary>
internal sealed record NewTask : ShelfKeys
{
    /// <summary>Its name. With one, a request can safely be sent again; without, the server makes one up.</summary>
    public string? Id { get; init; }

    /// <summary>For a transport: the station or node at which the load is lifted; on a layout, a cell such as "3,4".</summary>
    public string? From { get; init; }

    /// <summary>The one at which it is put down.</summary>
    public string? To { get; init; }

    /// <summary>The station to use; without one, the dispatcher chooses.</summary>
    public Cell? Station { get; init; }

    /// <summary>Smaller goes first, and none last.</summary>
    public int? Priority { get; init; }

    /// <summary>The step before which the fleet does not see it.</summary>
    public double? Release { get; init; }

    /// <summary>Steps that its pick takes; without this, the fleet's settings say.</summary>
    public double? PickTime { get; init; }

    public ITask ToTask(Floor floor) => this switch
    {
        { Shelf: not null, From: null, To: null } => new PickTask(Ids.OrNew(Id, 't'), On(floor)!.Value.Shelf)
        {
            Station = Station?.On(floor),
            Priority = Priority,
            Release = Release ?? 0,
            PickTime = PickTime,
        },
        { From: { } from, To: { } to, Shelf: null, Station: null, PickTime: null } =>
            new TransportTask(Ids.OrNew(Id, 't'), from.Trim(), to.Trim()) { Priority = Priority, Release = Release ?? 0 },
        _ => throw new InputException(
            "a task names a shelf, by 'x' and 'y' or by 'location'; "
            + "or it is a transport, with 'from' and 'to' and no 'station' or 'pickTime'"),
    };
}

/// <summary>A new priority, which may be null; or a place in the queue, counted from 1.</summary>
internal sealed class Reordering
{
    public int? Priority
    {
        get;
        init
        {
            field = value;
            HasPriority = true;
        }
    }

    public int? Position { get; init; }

    internal bool HasPriority { get; private init; }
}

/// <summary>Some tasks, and the path of the page after them, if there may be one.</summary>
internal sealed record TaskPage(List<TaskView> Tasks, string? Next);

internal static class TaskRoutes
{
    private const string Tasks = "/api/tasks";

    // A cancellation waits up to half a minute for a robot to finish lifting the load.
    private const int MostCancelRetries = 300, CancelRetryMilliseconds = 100;

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Tasks");
        routes.MapPost(Tasks, AddOne).Takes<NewTask>().Produces<TaskView>(201).Produces<TaskView>().ProducesProblem(409)
            .WithSummary("Add a task, at any place in the queue. 201 once it is on disk; 200 for the same task again");
        routes.MapPost($"{Tasks}/batch", AddBatch).Takes<NewTask[]>().Produces<Added>(201).ProducesProblem(409)
            .WithSummary("Add many tasks, all or none");
        routes.MapPost($"{Tasks}/file", AddFile).Accepts<string>("text/csv", "*/*").Produces<Added>(201).ProducesProblem(400)
            .WithSummary("Add the tasks of a task file, all or none");
        routes.MapGet(Tasks, List).WithSummary("List tasks. 'state' may name several, with commas, and 'search' is part of an id");
        routes.MapGet("/api/queue", Queue).WithSummary("List the waiting tasks, in the order in which they are served");
        routes.MapGet($"{Tasks}/{{id}}", (string id, FleetService service) => Get(service, id)).ProducesProblem(404)
            .WithSummary("Get a task");
        routes.MapDelete($"{Tasks}/{{id}}", Cancel).Produces(204).ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Cancel a waiting task; with force, one under way. A transport's load must be off its stopped robot");
        routes.MapPatch($"{Tasks}/{{id}}", Reorder).Takes<Reordering>().ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Change a waiting task's priority or its place in the queue");
    }

    private static TaskView Get(FleetService service, string id) => service.Store.Reader.Tasks.Get(id).Named(service.Floor);

    private static string ExampleFor(FleetService service) => service.Floor is Site
        ? """{"id":"t1","from":"Goods in","to":"Store 1","priority":0,"release":0} or, for a shelf, {"id":"t1","location":"n7"}"""
        : """{"id":"t1","x":2,"y":2,"station":{"x":22,"y":4},"priority":0,"release":0}""";

    private static async Task<IResult> AddOne(HttpRequest request, FleetService service, int? position)
    {
        var task = (await request.Body<NewTask>(ExampleFor(service))).ToTask(service.Floor);
        CheckPosition(position);
        bool isNew = await service.Add([task]) > 0;
        // By now a robot may have taken the task, which is as far ahead as any place.
        if (isNew && position is { } place)
        {
            await service.Do(() =>
            {
                if (service.Fleet.StateOf(task.Id) == TaskState.Waiting) service.Place(task.Id, place);
            });
        }
        return Added.One(isNew, Tasks, task.Id, Get(service, task.Id));
    }

    private static async Task<IResult> AddBatch(HttpRequest request, FleetService service)
    {
        var tasks = await request.Batch<NewTask>(ExampleFor(service));
        return await AddAll(service, Array.ConvertAll(tasks, task => task.ToTask(service.Floor)), []);
    }

    private static async Task<IResult> AddFile(HttpRequest request, FleetService service)
    {
        var (file, floor) = (await request.Upload(), service.Floor);
        bool hasTransports = WorkloadReader.HasTransports(file, floor);
        ITask[] tasks = hasTransports ? WorkloadReader.Transports(file) : WorkloadReader.Tasks(file, floor);
        foreach (var task in tasks) Ids.Checked(task.Id);
        return await AddAll(service, tasks, file.Notes);
    }

    private static async Task<IResult> AddAll(FleetService service, ITask[] tasks, List<string> notes) =>
        new Added(await service.Add(tasks), tasks.Select(task => task.Id), notes).ToResult();

    private static TaskPage List(
        HttpRequest request, FleetService service, string? state, string? robot, int? x, int? y, int? level, string? location,
        string? from, string? to, string? search, bool blocked = false, bool newestFirst = false, long after = 0, int limit = 100)
    {
        var shelf = new ShelfKeys { X = x, Y = y, Level = level, Location = location }.On(service.Floor)?.Shelf;
        var page = (service.Store.Reader.Tasks with { IsNewestFirst = newestFirst }).List(
            Paging.States<TaskState>(state), after, Paging.CheckLimit(limit),
            Filter.Is("robot", robot), Filter.Is("shelf", shelf), Filter.Is("from_place", from), Filter.Is("to_place", to),
            Filter.Holds("id", search), Filter.If(blocked, "is_open AND blocked IS NOT NULL"));
        return new(page.Rows.ConvertAll(task => task.Named(service.Floor)), request.After(page, limit));
    }

    private static TaskPage Queue(HttpRequest request, FleetService service, int offset = 0, int limit = 100)
    {
        var tasks = service.Store.Reader.Queue(offset, Paging.CheckLimit(limit)).ConvertAll(task => task.Named(service.Floor));
        return new(tasks, tasks.Count < limit ? null : request.With("offset", offset + limit));
    }

    private static async Task<IResult> Cancel(string id, HttpContext context, FleetService service, bool force = false)
    {
        for (int retries = 1; !await service.Do(() => service.Cancel(id, force)); retries++)
        {
            if (retries == MostCancelRetries)
                throw RefusalException.Conflict($"the load of task '{id}' is still being lifted; try again when that has ended");
            await Task.Delay(CancelRetryMilliseconds, context.RequestAborted);
        }
        return Results.NoContent();
    }

    private static async Task<TaskView> Reorder(string id, HttpRequest request, FleetService service)
    {
        var change = await request.Body<Reordering>("""{"priority":0} or {"position":1}""");
        CheckPosition(change.Position);
        if (change.HasPriority == change.Position is not null) throw new InputException("give either a priority or a position");
        if (change.Position is { } place) await service.Do(() => service.Place(id, place));
        else await service.Do(() => service.Reprioritise(id, change.Priority));
        return Get(service, id);
    }

    private static void CheckPosition(int? position)
    {
        if (position < 1) throw new InputException($"places in the queue are counted from 1, so there is no place {position}");
    }
}
