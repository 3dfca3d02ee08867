using Aisleway.Formats;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;
using Microsoft.AspNetCore.Http.Features;

namespace Aisleway.Server.Api;

/// <summary>A task to add.</summary>
internal sealed record NewTask
{
    /// <summary>Its name. With one, a request can safely be sent again; without, the server makes one up.</summary>
    public string? Id { get; init; }

    /// <summary>The shelf's column.</summary>
    public required int X { get; init; }

    /// <summary>The shelf's row.</summary>
    public required int Y { get; init; }

    /// <summary>The station to use; without one, the dispatcher chooses.</summary>
    public Cell? Station { get; init; }

    /// <summary>Smaller goes first, and none last.</summary>
    public int? Priority { get; init; }

    /// <summary>The step before which the fleet does not see it.</summary>
    public int? Release { get; init; }

    /// <summary>Steps that its pick takes; without this, the fleet's settings say.</summary>
    public int? PickTime { get; init; }

    public PickTask ToTask() => new(Id ?? TaskRoutes.NewId(), new(X, Y))
    {
        Station = Station,
        Priority = Priority,
        Release = Release ?? 0,
        PickTime = PickTime,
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

/// <summary>How many of the tasks sent were new, the ids of all, and what a file had that was passed over.</summary>
internal sealed record Added(int New, IEnumerable<string> Ids, List<string> Notes)
{
    public IResult ToResult() => Results.Json(this, statusCode: New > 0 ? 201 : 200);
}

/// <summary>Some tasks, and the path of the page after them, if there may be one.</summary>
internal sealed record TaskPage(List<TaskView> Tasks, string? Next);

internal static class TaskRoutes
{
    private const string Example = """{"id":"t1","x":2,"y":2,"station":{"x":22,"y":4},"priority":0,"release":0}""";
    private const string Tasks = "/api/tasks";

    // A cancellation waits up to half a minute for a real robot to finish lifting the shelf.
    private const int MostCancelRetries = 300, CancelRetryMilliseconds = 100;

    public static string NewId(char kind = 't') => $"{kind}-{Guid.NewGuid().ToString("N")[..12]}";

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Tasks");
        routes.MapPost(Tasks, AddOne).Takes<NewTask>().Produces<TaskView>(201).Produces<TaskView>().ProducesProblem(409)
            .WithSummary(
                "Add a task, at a place in the queue if one is given. 201 once it is on disk; 200 for the same task again");
        routes.MapPost($"{Tasks}/batch", AddBatch).Takes<NewTask[]>().Produces<Added>(201).ProducesProblem(409)
            .WithSummary("Add many tasks, all or none");
        routes.MapPost($"{Tasks}/file", AddFile).Accepts<string>("text/csv", "*/*").Produces<Added>(201).ProducesProblem(400)
            .WithSummary("Add the tasks of a task file, all or none");
        routes.MapGet(Tasks, List).WithSummary("List tasks, oldest first. 'state' may name several, with commas");
        routes.MapGet("/api/queue", Queue).WithSummary("List the waiting tasks, in the order in which they are served");
        routes.MapGet($"{Tasks}/{{id}}", Get)
            .ProducesProblem(404).WithSummary("Get a task");
        routes.MapDelete($"{Tasks}/{{id}}", Cancel).Produces(204).ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Cancel a waiting task; with force, one in any phase, whose shelf is then taken back");
        routes.MapPatch($"{Tasks}/{{id}}", Reorder).Takes<Reordering>().ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Change a waiting task's priority or its place in the queue");
    }

    /// <summary>Routing leaves %2F undecoded, which would make "a/b" and "a%2Fb" one id.</summary>
    public static string ExactId(HttpContext context, string routed) => routed.Contains('%', StringComparison.Ordinal)
        ? Uri.UnescapeDataString(context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/')[3])
        : routed;

    private static TaskView Get(string id, HttpContext context, FleetService service) => Stored(service, ExactId(context, id));

    private static TaskView Stored(FleetService service, string id) =>
        service.Store.Reader.Find(id) ?? throw RefusalException.NoSuch("task", id);

    private static async Task<IResult> AddOne(HttpRequest request, FleetService service, int? position)
    {
        var task = (await request.Body<NewTask>(Example)).ToTask();
        CheckPosition(position);
        if (await service.Add([task]) == 0) return Results.Ok(Stored(service, task.Id));
        // By now a robot may have taken the task, which is as far ahead as any place.
        if (position is { } place)
        {
            await service.Do(() =>
            {
                if (service.Fleet.StateOf(task.Id) == TaskState.Waiting) service.Place(task.Id, place);
            });
        }
        return Results.Created($"{Tasks}/{Uri.EscapeDataString(task.Id)}", Stored(service, task.Id));
    }

    private static async Task<IResult> AddBatch(HttpRequest request, FleetService service)
    {
        var sent = await request.Body<NewTask?[]>($"[{Example}]");
        return await AddAll(service, Array.ConvertAll(sent, task => task?.ToTask() ?? throw new InputException("a task is null")));
    }

    private static async Task<IResult> AddFile(HttpRequest request, FleetService service)
    {
        var file = await request.Upload();
        return await AddAll(service, WorkloadReader.Tasks(file, service.Snapshot.Fleet.Layout), file.Notes);
    }

    private static async Task<IResult> AddAll(FleetService service, PickTask[] tasks, List<string>? notes = null)
    {
        int added = await service.Add(tasks);
        return new Added(added, tasks.Select(task => task.Id), notes ?? []).ToResult();
    }

    private static TaskPage List(
        HttpRequest request, FleetService service, string? state, string? robot, int? x, int? y, long after = 0, int limit = 100)
    {
        var states = Paging.States<TaskState>(state);
        var tasks = service.Store.Reader.List(states, robot, Paging.Shelf(x, y), after, Paging.CheckLimit(limit));
        return new(tasks, request.After(tasks, limit, task => task.Serial));
    }

    private static TaskPage Queue(HttpRequest request, FleetService service, int offset = 0, int limit = 100)
    {
        var tasks = service.Store.Reader.Queue(offset, Paging.CheckLimit(limit));
        return new(tasks, tasks.Count < limit ? null : request.With("offset", offset + limit));
    }

    private static async Task<IResult> Cancel(string id, HttpContext context, FleetService service, bool force = false)
    {
        id = ExactId(context, id);
        for (int retries = 1; !await service.Do(() => service.Cancel(id, force)); retries++)
        {
            if (retries == MostCancelRetries)
                throw RefusalException.Conflict($"the shelf of task '{id}' is still being lifted; try again when that has ended");
            await Task.Delay(CancelRetryMilliseconds, context.RequestAborted);
        }
        return Results.NoContent();
    }

    private static async Task<TaskView> Reorder(string id, HttpContext context, FleetService service)
    {
        id = ExactId(context, id);
        var change = await context.Request.Body<Reordering>("""{"priority":0} or {"position":1}""");
        CheckPosition(change.Position);
        if (change.HasPriority == change.Position is not null) throw new InputException("give either a priority or a position");
        if (change.Position is { } place) await service.Do(() => service.Place(id, place));
        else await service.Do(() => service.Reprioritise(id, change.Priority));
        return Stored(service, id);
    }

    private static void CheckPosition(int? position)
    {
        if (position < 1) throw new InputException($"places in the queue are counted from 1, so there is no place {position}");
    }
}
