using System.Text.Json.Nodes;
using Aisleway.Floors;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;
using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>The floor, the robots' ids in the fleet's order, and a zone planner's zones.</summary>
internal sealed record FloorView(IReadOnlyList<string> Layout, IEnumerable<string> Robots, JsonObject? Zones);

/// <summary>A floor to check or to run.</summary>
internal sealed record NewFloor
{
    /// <summary>Its rows.</summary>
    public required string[] Layout { get; init; }

    /// <summary>Robots to place at random.</summary>
    public int Robots { get; init; } = 1;

    /// <summary>Tasks to draw at random.</summary>
    public int Tasks { get; init; }

    public TextFile Text => new(null, string.Join('\n', Layout));
}

internal static class FloorRoutes
{
    private const string Example = """{"layout":["S..P","S..."],"robots":2,"tasks":10}""";
    private const int MostFaults = 500;

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api/floor").WithTags("Floor");
        routes.MapGet("", (WarehouseService service) => ViewOf(service.Snapshot.Fleet)).WithSummary("Get the floor");
        routes.MapPut("", Replace).Takes<NewFloor>().ProducesProblem(409)
            .WithSummary("Start a new fleet on a new floor. If tasks are open this needs force, and cancels them");
        routes.MapPost("/check", Check).Takes<NewFloor>().WithSummary("List the faults of a floor");
        routes.MapGet("/blocks", (int rows, int columns, double density = 1, bool lanes = false) =>
            Layout.Blocks(rows, columns, density, lanes: lanes).Rows).WithSummary("Draw the standard floor");
    }

    private static FloorView ViewOf(Fleet fleet)
    {
        var zones = fleet.Warehouse.Floor.Scheme is { } scheme ? ZoneJson.Of(scheme) : null;
        return new(fleet.Layout.Rows, fleet.Robots.Select(robot => robot.Id), zones);
    }

    private static async Task<List<LayoutFault>> Check(HttpRequest request) =>
        [.. LayoutReader.Read((await request.Body<NewFloor>(Example)).Text, allowFaults: true).Faults.Take(MostFaults)];

    private static async Task<FloorView> Replace(HttpRequest request, WarehouseService service, bool force = false)
    {
        var floor = await request.Body<NewFloor>(Example);
        if (floor.Tasks > ServerLimits.Batch) throw new InputException($"at most {ServerLimits.Batch} tasks can be drawn");
        var layout = LayoutReader.Read(floor.Text);
        var robots = Robot.AtRandom(layout, floor.Robots);
        // The ids of earlier floors' tasks stay taken.
        var drawn = RandomWorkload.TasksWithinReach(layout, robots, floor.Tasks, seed: 0);
        var tasks = Array.ConvertAll(drawn, task => new PickTask(TaskRoutes.NewId(), task.Shelf));
        return await service.Do(() =>
        {
            service.Replace(new(layout, robots, tasks, service.Fleet.Options with { Faults = [], Pickers = [] }), force);
            return ViewOf(service.Fleet);
        });
    }
}
