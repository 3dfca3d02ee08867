using Aisleway.Formats.Sites;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Api;

/// <summary>A task to add on a site.</summary>
internal sealed record NewTransport : INewTask<TransportTask>
{
    /// <summary>Its name. With one, a request can safely be sent again; without, the server makes one up.</summary>
    public string? Id { get; init; }

    /// <summary>The id of the station or node at which the load is lifted.</summary>
    public required string From { get; init; }

    /// <summary>That of the one at which it is put down.</summary>
    public required string To { get; init; }

    /// <summary>Smaller goes first, and none last.</summary>
    public int? Priority { get; init; }

    /// <summary>The second of the fleet's time before which it does not see the task.</summary>
    public int? Release { get; init; }

    public TransportTask ToTask() => new(Id ?? TaskRoutes.NewId(), From, To) { Priority = Priority, Release = Release ?? 0 };
}

internal static class TransportRoutes
{
    public static void Map(IEndpointRouteBuilder app, SiteService service)
    {
        var kind = new TaskKind<TransportTask>(
            """{"id":"t1","from":"Goods in","to":"Store 1","priority":0,"release":0}""",
            task => task.Id,
            SiteWorkReader.Tasks,
            tasks => service.Do(() => service.Add(tasks)),
            "Cancel a waiting task; with force, also one that is being fetched, or whose load has been taken off a stopped robot");
        TaskRoutes.Map<NewTransport, TransportTask, TransportView>(app, kind, List);
    }

    private static TaskPage<TransportView> List(
        HttpRequest request, SiteService service, string? state, string? robot, string? from, string? to, long after = 0,
        int limit = 100)
    {
        var states = Paging.States<TaskState>(state);
        var tasks = service.StoredTasks.List(
            states, after, Paging.CheckLimit(limit), ("robot", robot), ("from_place", from), ("to_place", to));
        return new(tasks, request.After(tasks, limit, task => task.Serial));
    }
}
