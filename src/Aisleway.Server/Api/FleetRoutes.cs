using Aisleway.Server.Common;
using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>A change to the clock.</summary>
/// <param name="Paused">Whether to stop it.</param>
/// <param name="Speed">Steps a second.</param>
internal sealed record ClockChange(bool? Paused = null, double? Speed = null);

/// <summary>The figures and the clock, on any floor.</summary>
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
            .WithSummary("Get the tasks and orders done over the last 1,000 steps, or 20,000 on a site");
        routes.MapPatch("/api/clock", SetClock).Takes<ClockChange>().WithSummary("Pause, go on, or change the speed");
        routes.MapPost("/api/clock/step", StepOnce).WithSummary("Pause, and run one step");
    }

    public static int IndexOfRobot(this IEnumerable<string> robots, string robot) =>
        robots.Index().Where(entry => entry.Item == robot).Select(entry => (int?)entry.Index).FirstOrDefault()
        ?? throw RefusalException.NoSuch("robot", robot);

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
