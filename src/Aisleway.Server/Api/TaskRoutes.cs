using Aisleway.Formats;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;
using Microsoft.AspNetCore.Http.Features;

namespace Aisleway.Server.Api;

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
internal sealed record TaskPage<TTask>(IReadOnlyList<TTask> Tasks, string? Next);

/// <summary>What a request's body may say of a new task.</summary>
internal interface INewTask<out TRequest>
{
    TRequest ToTask();
}

/// <summary>What tells a warehouse's tasks from a site's.</summary>
/// <param name="Example">A body that adds one.</param>
/// <param name="IdOf">A task's id.</param>
/// <param name="ReadFile">Reads a table of them.</param>
/// <param name="Add">Stores all or none, and says how many were new.</param>
/// <param name="CancelSummary">What a cancellation does.</param>
internal sealed record TaskKind<TRequest>(
    string Example, Func<TRequest, string> IdOf, Func<TextFile, TRequest[]> ReadFile, Func<TRequest[], Task<int>> Add,
    string CancelSummary);

/// <summary>The routes of tasks, on a layout or a site. Only the list has filters that depend on which.</summary>
internal static class TaskRoutes
{
    private const string Tasks = "/api/tasks";

    // A cancellation waits up to half a minute for a robot to finish lifting the load.
    private const int MostCancelRetries = 300, CancelRetryMilliseconds = 100;

    public static string NewId(char kind = 't') => $"{kind}-{Guid.NewGuid().ToString("N")[..12]}";

    public static void Map<TNew, TRequest, TTask>(IEndpointRouteBuilder app, TaskKind<TRequest> kind, Delegate list)
        where TNew : class, INewTask<TRequest>
        where TTask : IStoredTask
    {
        var routes = app.MapGroup("").WithTags("Tasks");
        routes.MapPost(Tasks, async (HttpRequest request, FleetService service, int? position) =>
                await AddOne<TRequest, TTask>(service, kind, (await request.Body<TNew>(kind.Example)).ToTask(), position))
            .Takes<TNew>().Produces<TTask>(201).Produces<TTask>().ProducesProblem(409)
            .WithSummary(
                "Add a task, at a place in the queue if one is given. 201 once it is on disk; 200 for the same task again");
        routes.MapPost($"{Tasks}/batch", (HttpRequest request) => AddBatch<TNew, TRequest>(request, kind))
            .Takes<TNew[]>().Produces<Added>(201).ProducesProblem(409).WithSummary("Add many tasks, all or none");
        routes.MapPost($"{Tasks}/file", (HttpRequest request) => AddFile(request, kind))
            .Accepts<string>("text/csv", "*/*").Produces<Added>(201).ProducesProblem(400)
            .WithSummary("Add the tasks of a task file, all or none");
        routes.MapGet(Tasks, list).WithSummary("List tasks, oldest first. 'state' may name several, with commas");
        routes.MapGet("/api/queue", Queue<TTask>).WithSummary("List the waiting tasks, in the order in which they are served");
        routes.MapGet($"{Tasks}/{{id}}", (string id, HttpContext context, FleetService service) =>
                Stored<TTask>(service, ExactId(context, id)))
            .ProducesProblem(404).WithSummary("Get a task");
        routes.MapDelete($"{Tasks}/{{id}}", Cancel).Produces(204).ProducesProblem(404).ProducesProblem(409)
            .WithSummary(kind.CancelSummary);
        routes.MapPatch($"{Tasks}/{{id}}", Reorder<TTask>).Takes<Reordering>().ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Change a waiting task's priority or its place in the queue");
    }

    /// <summary>Routing leaves %2F undecoded, which would make "a/b" and "a%2Fb" one id.</summary>
    public static string ExactId(HttpContext context, string routed) => routed.Contains('%', StringComparison.Ordinal)
        ? Uri.UnescapeDataString(context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/')[3])
        : routed;

    private static async Task<IResult> AddOne<TRequest, TTask>(
        FleetService service, TaskKind<TRequest> kind, TRequest task, int? position)
        where TTask : IStoredTask
    {
        string id = kind.IdOf(task);
        CheckPosition(position);
        if (await kind.Add([task]) == 0) return Results.Ok(Stored<TTask>(service, id));
        // By now a robot may have taken the task, which is as far ahead as any place.
        if (position is { } place)
        {
            await service.Do(() =>
            {
                if (service.StateInFleet(id) == TaskState.Waiting) service.Place(id, place);
            });
        }
        return Results.Created($"{Tasks}/{Uri.EscapeDataString(id)}", Stored<TTask>(service, id));
    }

    private static async Task<IResult> AddBatch<TNew, TRequest>(HttpRequest request, TaskKind<TRequest> kind)
        where TNew : class, INewTask<TRequest>
    {
        var sent = await request.Body<TNew?[]>($"[{kind.Example}]");
        return await AddAll(
            kind, Array.ConvertAll(sent, task => (task ?? throw new InputException("a task is null")).ToTask()), []);
    }

    private static async Task<IResult> AddFile<TRequest>(HttpRequest request, TaskKind<TRequest> kind)
    {
        var file = await request.Upload();
        return await AddAll(kind, kind.ReadFile(file), file.Notes);
    }

    private static async Task<IResult> AddAll<TRequest>(TaskKind<TRequest> kind, TRequest[] tasks, List<string> notes) =>
        new Added(await kind.Add(tasks), tasks.Select(kind.IdOf), notes).ToResult();

    private static TTask Stored<TTask>(FleetService service, string id)
        where TTask : IStoredTask => (TTask)(service.StoredTasks.Find(id) ?? throw RefusalException.NoSuch("task", id));

    private static TaskPage<TTask> Queue<TTask>(HttpRequest request, FleetService service, int offset = 0, int limit = 100)
    {
        var tasks = service.StoredTasks.Queue(offset, Paging.CheckLimit(limit));
        return new([.. tasks.Cast<TTask>()], tasks.Count < limit ? null : request.With("offset", offset + limit));
    }

    private static async Task<IResult> Cancel(string id, HttpContext context, FleetService service, bool force = false)
    {
        id = ExactId(context, id);
        for (int retries = 1; !await service.Do(() => service.Cancel(id, force)); retries++)
        {
            if (retries == MostCancelRetries)
                throw RefusalException.Conflict($"the load of task '{id}' is still being lifted; try again when that has ended");
            await Task.Delay(CancelRetryMilliseconds, context.RequestAborted);
        }
        return Results.NoContent();
    }

    private static async Task<TTask> Reorder<TTask>(string id, HttpContext context, FleetService service)
        where TTask : IStoredTask
    {
        id = ExactId(context, id);
        var change = await context.Request.Body<Reordering>("""{"priority":0} or {"position":1}""");
        CheckPosition(change.Position);
        if (change.HasPriority == change.Position is not null) throw new InputException("give either a priority or a position");
        if (change.Position is { } place) await service.Do(() => service.Place(id, place));
        else await service.Do(() => service.Reprioritise(id, change.Priority));
        return Stored<TTask>(service, id);
    }

    private static void CheckPosition(int? position)
    {
        if (position < 1) throw new InputException($"places in the queue are counted from 1, so there is no place {position}");
    }
}
