using Aisleway.Server.Api;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Viewer;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Prometheus;

namespace Aisleway.Server;

/// <summary>The web server: the console, the API and the metrics, in front of a <see cref="FleetService"/>.</summary>
internal static class FleetServer
{
    // From a quarter of a millisecond to two seconds.
    private static readonly double[] _stepSecondsBuckets = Histogram.ExponentialBuckets(start: 0.00025, factor: 2, count: 14);

    /// <summary>Serves until told to stop, or until the fleet breaks. Says its address once it is ready.</summary>
    public static async Task Run(FleetService service, ServerOptions options, Action<Uri> listening, CancellationToken stop)
    {
        var fleetWarmUp = service is WarehouseService ? Task.Run(WarmUp.Run, CancellationToken.None) : Task.CompletedTask;
        var warmUp = new RouteWarmUp();
        await using var app = Build(service, options, warmUp);
        try
        {
            await app.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"cannot listen on {options.Address} port {options.Port}: {error.GetBaseException().Message}");
        }
        await Task.WhenAll(fleetWarmUp, warmUp.Run(app.Services));
        listening(new(app.Urls.First()));
        await Task.WhenAny(service.Running, app.WaitForShutdownAsync(stop));
        if (service.Running.IsFaulted) await service.Running;
    }

    private static WebApplication Build(FleetService service, ServerOptions options, RouteWarmUp warmUp)
    {
        // The empty builder reads no settings from files or the environment, which could otherwise open further addresses.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(options.Address, options.Port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = ServerLimits.BodyBytes;
        });
        builder.Services.AddRoutingCore().AddSingleton(service).AddSingleton(service.GetType(), service).AddProblemDetails()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .ConfigureHttpJsonOptions(json => ServerJson.Configure(json.SerializerOptions))
            .AddOpenApi(Describe);

        var app = builder.Build();
        app.Use(new TokenLink(options.Token).Escape);
        app.Use(ErrorResponses.Answer)
            .Use(new ProxyWarning(options).Watch)
            .Use(new AccessControl(options).Check)
            .Use(warmUp.CapturePipeline)
            .UseRouting()
            .Use(ErrorResponses.RefuseUnknownQuery);
        string page = ReportPage.Console(options.Title);
        app.MapGet("/", () => Results.Content(page, "text/html; charset=utf-8")).ExcludeFromDescription();
        app.MapOpenApi("/openapi.json");
        app.MapMetrics();
        if (service is WarehouseService warehouse) MapWarehouse(app, warehouse);
        if (service is SiteService site) MapSite(app, site);
        FleetRoutes.Map(app);
        IncidentRoutes.Map(app);
        StreamRoutes.Map(app, app.Lifetime.ApplicationStopping);
        return app;
    }

    private static void Describe(OpenApiOptions api)
    {
        // Clients that are generated from the description know a page of tasks by this name.
        api.CreateSchemaReferenceId = type => type.Type.IsGenericType && type.Type.GetGenericTypeDefinition() == typeof(TaskPage<>)
            ? "TaskPage"
            : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
        api.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "Aisleway", Version = "1", Description = "Errors are problem details (RFC 9457)." };
            return Task.CompletedTask;
        });
    }

    private static void MapWarehouse(WebApplication app, WarehouseService service)
    {
        PickTaskRoutes.Map(app, service);
        OrderRoutes.Map(app);
        StockRoutes.Map(app);
        CellRoutes.Map(app);
        FloorRoutes.Map(app);
    }

    private static void MapSite(WebApplication app, SiteService service)
    {
        TransportRoutes.Map(app, service);
        NodeRoutes.Map(app);
    }

    static FleetServer()
    {
        Metrics.SuppressDefaultMetrics(new() { SuppressEventCounters = true, SuppressDebugMetrics = true });
        Metrics.ConfigureMeterAdapter(meters =>
        {
            meters.InstrumentFilterPredicate = instrument => instrument.Meter.Name == Meters.Name;
            meters.ResolveHistogramBuckets = _ => _stepSecondsBuckets;
        });
    }
}
