using Aisleway.Formats;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Api;

/// <summary>A task to add.</summary>
internal sealed record NewTask : INewTask<PickTask>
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

internal static class PickTaskRoutes
{
    public static void Map(IEndpointRouteBuilder app, WarehouseService service)
    {
        var kind = new TaskKind<PickTask>(
            """{"id":"t1","x":2,"y":2,"station":{"x":22,"y":4},"priority":0,"release":0}""",
            task => task.Id,
            file => WorkloadReader.Tasks(file, service.Snapshot.Fleet.Layout),
            service.Add,
            "Cancel a waiting task; with force, one in any phase, whose shelf is then taken back");
        TaskRoutes.Map<NewTask, PickTask, TaskView>(app, kind, List);
    }

    private static TaskPage<TaskView> List(
        HttpRequest request, WarehouseService service, string? state, string? robot, int? x, int? y, long after = 0,
        int limit = 100)
    {
        var states = Paging.States<TaskState>(state);
        var shelf = Paging.Shelf(x, y);
        var tasks = service.StoredTasks.List(
            states, after, Paging.CheckLimit(limit), ("robot", robot), ("x", shelf?.X), ("y", shelf?.Y));
        return new(tasks, request.After(tasks, limit, task => task.Serial));
    }
}
