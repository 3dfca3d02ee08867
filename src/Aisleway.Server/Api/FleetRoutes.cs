using Aisleway.Floors.Graphs;
using Aisleway.Server.Common;
using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>A change to the clock.</summary>
/// <param name="Paused">Whether to stop it.</param>
/// <param name="Speed">Steps a second.</param>
internal sealed record ClockChange(bool? Paused = null, double? Speed = null);

/// <summary>The figures, the robots and the clock.</summary>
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
        routes.MapGet("/api/history", (FleetService service) => service.Read(() => service.History.Samples))
            .WithSummary("Get the tasks and orders done over the last 1,000 steps, or 20,000 on a site");
        routes.MapGet("/api/heat", (FleetService service) => service.Read(() => service.History.Heat))
            .WithSummary("Get traffic and waiting since the server started: by cell, row by row, or by node");
        routes.MapGet("/api/stations", (FleetService service) => service.Read(() => service.Fleet.Summarise().Stations))
            .WithSummary("Get each station's picks, idle time and queue, since the server started");
        routes.MapGet("/api/robots", (FleetService service) => service.Snapshot.Robots).WithSummary("List the robots");
        routes.MapGet("/api/robots/{id}", (string id, FleetService service) => service.Read(() => Robot(service, id)))
            .ProducesProblem(404).WithSummary("Get a robot, with its route");
        routes.MapPatch("/api/clock", SetClock).Takes<ClockChange>().WithSummary("Pause, go on, or change the speed");
        routes.MapPost("/api/clock/step", StepOnce).WithSummary("Pause, and run one step");
    }

    public static int IndexOfRobot(this Fleet fleet, string id) =>
        fleet.Robots.Index().Where(robot => robot.Item.Id == id).Select(robot => (int?)robot.Index).FirstOrDefault()
        ?? throw RefusalException.NoSuch("robot", id);

    private static RobotView Robot(FleetService service, string id)
    {
        var (fleet, robot) = (service.Fleet, service.Fleet.IndexOfRobot(id));
        var view = service.Snapshot.Robot(service.Snapshot.Fleet.IndexOfRobot(id));
        int[] ahead = [.. fleet.Warehouse.Movement.Planner.RouteOf(robot)];
        if (fleet.Floor is not Site site) return view with { Route = [.. ahead.Select(fleet.Floor.Roadmap.CellOf)] };

        var visits = fleet.Warehouse.Movement.Driven!.Schedule.PathOf(robot).Slice(1, ahead.Length).ToArray();
        var points = visits.Select(visit => site.Tracks.Edges[visit.Edge]).SelectMany(
            (edge, index) => site.Plan.LineOf(edge).Skip(site.Plan.IsRide(edge) || index > 0 ? 1 : 0)
                .Select(at => PointOf(at, site.Plan.Nodes[edge.To].Level)));
        return view with { Route = [.. points] };
    }

    private static double[] PointOf(Point at, int level) =>
        [Math.Round(at.X, 3), Math.Round(at.Y, 3), .. level == 0 ? [] : new[] { level }];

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
