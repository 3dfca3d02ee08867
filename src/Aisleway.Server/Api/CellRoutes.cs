using Aisleway.Floors;
using Aisleway.Server.Common;
using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>The cell on which a robot stands switched off; or, with neither, that it should be tried again.</summary>
internal sealed record Resolution(int? X = null, int? Y = null);

/// <summary>The robots and incidents on a layout, where places are cells.</summary>
internal static class CellRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Fleet");
        routes.MapGet("/api/heat", (WarehouseService service) => service.Do(() => service.Heat.Copy(), changesFleet: false))
            .WithSummary("Get traffic and waiting by cell, row by row, since the server started");
        routes.MapGet("/api/stations", (WarehouseService service) =>
            service.Do(() => service.Fleet.Summarise().Stations, changesFleet: false))
            .WithSummary("Get each station's picks, idle time and queue, since the server started");
        routes.MapGet("/api/robots", Robots).WithSummary("List the robots");
        routes.MapGet("/api/robots/{id}", Robot).ProducesProblem(404).WithSummary("Get a robot, with its route");
        routes.MapGet("/api/shelves/{x}/{y}", ShelfIn).ProducesProblem(404)
            .WithSummary("Get the name of the shelf in a slot: the cell on which the layout shows it");

        var incidents = app.MapGroup("/api").WithTags("Incidents");
        incidents.MapPut("/closed/{x}/{y}", (int x, int y, WarehouseService service) =>
                service.Change(() => service.Fleet.Close(new(x, y))))
            .Produces(204).ProducesProblem(400).WithSummary("Close a cell");
        incidents.MapDelete("/closed/{x}/{y}", (int x, int y, WarehouseService service) =>
                service.Change(() => service.Fleet.Reopen(new(x, y))))
            .Produces(204).ProducesProblem(400).WithSummary("Open a closed cell, after the next step");
        incidents.MapGet("/closed", (WarehouseService service) => service.Snapshot.Closed).WithSummary("List the closed cells");
        incidents.MapPost("/robots/{id}/resolve", Resolve).Takes<Resolution>().Produces(204).ProducesProblem(409)
            .WithSummary("Say that a real robot has been seen to");
    }

    private static IEnumerable<RobotView> Robots(WarehouseService service)
    {
        var snapshot = service.Snapshot;
        return Enumerable.Range(0, snapshot.Figures.Robots).Select(snapshot.Robot);
    }

    private static Task<RobotView> Robot(string id, HttpContext context, WarehouseService service)
    {
        id = TaskRoutes.ExactId(context, id);
        RobotView ViewWithRoute()
        {
            var fleet = service.Fleet;
            var view = service.Snapshot.Robot(service.Snapshot.Fleet.Robots.Select(robot => robot.Id).IndexOfRobot(id));
            var route = fleet.Warehouse.Planner.RouteOf(service.RobotIds.IndexOfRobot(id));
            return view with { Route = [.. route.Select(fleet.Layout.Grid.Locate)] };
        }
        return service.Do(ViewWithRoute, changesFleet: false);
    }

    private static Task<Cell> ShelfIn(int x, int y, WarehouseService service)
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

    private static async Task<IResult> Resolve(string id, HttpContext context, WarehouseService service)
    {
        var (x, y) = await context.Request.Body<Resolution>("""{} or {"x":4,"y":7}""");
        if (x is null != y is null) throw new InputException("a cell needs both x and y");
        int? Cell() =>
            x is null ? null : service.Fleet.Layout.Require(new(x.Value, y!.Value), tile => tile != Tile.Wall, fact => new(fact));
        return await service.Resolve(TaskRoutes.ExactId(context, id), Cell);
    }
}
