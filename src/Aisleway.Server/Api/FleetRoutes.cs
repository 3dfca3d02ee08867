using Aisleway.Server.Common;
using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>A change to the clock.</summary>
/// <param name="Paused">Whether to stop it.</param>
/// <param name="Speed">Steps a second.</param>
internal sealed record ClockChange(bool? Paused = null, double? Speed = null);

internal static class FleetRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Fleet");
        routes.MapMethods("/healthz", ["GET", "HEAD"], (FleetService service) => service.Snapshot.DiskTrouble is null
                ? "ok"
                : throw new RefusalException(StatusCodes.Status503ServiceUnavailable, service.Snapshot.Figures.Trouble!))
            .WithSummary("200 once ready; 503 while nothing can be stored");
        routes.MapGet("/api/figures", (FleetService service) => service.Snapshot.Figures).WithSummary("Get the fleet's figures");
        routes.MapGet("/api/history", (FleetService service) => service.Do(() => service.History.Samples, changesFleet: false))
            .WithSummary("Get the tasks and orders done over the last 1,000 steps");
        routes.MapGet("/api/heat", (FleetService service) => service.Do(() => service.History.Heat, changesFleet: false))
            .WithSummary("Get traffic and waiting by cell, row by row, since the server started");
        routes.MapGet("/api/stations", (FleetService service) =>
            service.Do(() => service.Fleet.Summarise().Stations, changesFleet: false))
            .WithSummary("Get each station's picks, idle time and queue, since the server started");
        routes.MapGet("/api/robots", Robots).WithSummary("List the robots");
        routes.MapGet("/api/robots/{id}", Robot).ProducesProblem(404).WithSummary("Get a robot, with its route");
        routes.MapGet("/api/shelves/{x}/{y}", ShelfIn).ProducesProblem(404)
            .WithSummary("Get the name of the shelf in a slot: the cell on which the layout shows it");
        routes.MapPatch("/api/clock", SetClock).Takes<ClockChange>().WithSummary("Pause, go on, or change the speed");
        routes.MapPost("/api/clock/step", StepOnce).WithSummary("Pause, and run one step");
    }

    public static int IndexOf(this Fleet fleet, string robot) =>
        fleet.Robots.Index().Where(entry => entry.Item.Id == robot).Select(entry => (int?)entry.Index).FirstOrDefault()
        ?? throw RefusalException.NoSuch("robot", robot);

    private static IEnumerable<RobotView> Robots(FleetService service)
    {
        var snapshot = service.Snapshot;
        return Enumerable.Range(0, snapshot.Figures.Robots).Select(snapshot.Robot);
    }

    private static Task<RobotView> Robot(string id, HttpContext context, FleetService service)
    {
        id = TaskRoutes.ExactId(context, id);
        RobotView ViewWithRoute()
        {
            var fleet = service.Fleet;
            var view = service.Snapshot.Robot(service.Snapshot.Fleet.IndexOf(id));
            return view with { Route = [.. fleet.Warehouse.Planner.RouteOf(fleet.IndexOf(id)).Select(fleet.Layout.Grid.Locate)] };
        }
        return service.Do(ViewWithRoute, changesFleet: false);
    }

    private static Task<Cell> ShelfIn(int x, int y, FleetService service)
    {
        Cell NameOfShelf()
        {
            var slot = new Cell(x, y);
            var grid = service.Fleet.Layout.Grid;
            var shelf = grid.Contains(slot) ? service.Fleet.Warehouse.Shelves.In(grid.Number(slot)) : null;
            return grid.Locate(shelf?.Name ?? throw new RefusalException(StatusCodes.Status404NotFound, $"no shelf is in {slot}"));
        }
        return service.Do(NameOfShelf, changesFleet: false);
    }

    private static async Task<Figures> SetClock(HttpRequest request, FleetService service)
    {
        var (paused, speed) = await request.Body<ClockChange>("""{"paused":false,"speed":5}""");
        if (speed is not (null or (> 0 and <= ServerLimits.Speed)))
            throw new InputException($"the speed must be above 0 and at most {ServerLimits.Speed} steps a second");
        await service.Do(() =>
        {
            service.Clock.Speed = speed ?? service.Clock.Speed;
            if (paused is { } isPaused) service.SetPaused(isPaused);
        });
        return service.Snapshot.Figures;
    }

    private static async Task<Figures> StepOnce(FleetService service)
    {
        await service.Do(() =>
        {
            service.Step();
            service.SetPaused(true);
        });
        return service.Snapshot.Figures;
    }
}
