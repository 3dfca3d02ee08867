using Aisleway.Server.Api;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Viewer;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.OpenApi;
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
        var fleetWarmUp = Task.Run(WarmUp.Run, CancellationToken.None);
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
        // A fleet that breaks now would never answer the warm-up's requests.
        await await Task.WhenAny(service.Running, Task.WhenAll(fleetWarmUp, warmUp.Run(app.Services)));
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
        builder.Services.AddRoutingCore().AddSingleton(service).AddSingleton(service.Store.Reader).AddProblemDetails()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .ConfigureHttpJsonOptions(json => ServerJson.Configure(json.SerializerOptions))
            .AddOpenApi(api => api.AddDocumentTransformer(Describe));

        var app = builder.Build();
        app.Use(ErrorResponses.Answer)
            .Use(new AccessControl(options).Check)
            .Use(next => warmUp.Routes = next)
            .UseRouting()
            .Use(Ids.Decode)
            .Use(ErrorResponses.RefuseUnknownQuery);
        string page = ReportPage.Console(options.Title);
        app.MapGet("/", () => Results.Content(page, "text/html; charset=utf-8")).ExcludeFromDescription();
        app.MapOpenApi("/openapi.json");
        app.MapMetrics();
        TaskRoutes.Map(app);
        OrderRoutes.Map(app);
        PickRoutes.Map(app);
        StockRoutes.Map(app);
        ReceiptRoutes.Map(app);
        FloorRoutes.Map(app);
        FleetRoutes.Map(app);
        IncidentRoutes.Map(app);
        StreamRoutes.Map(app, app.Lifetime.ApplicationStopping);
        return app;
    }

    private static Task Describe(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken aborted)
    {
        document.Info = new() { Title = "Aisleway", Version = "1", Description = "Errors are problem details (RFC 9457)." };
        // Nothing is found out about a type that has a converter of its own.
        var whole = new OpenApiSchema { Type = JsonSchemaType.Integer };
        document.Components!.Schemas![nameof(Cell)] = new OpenApiSchema
        {
            Description = "A layout's cell, or the name of a site's node.",
            Type = JsonSchemaType.Object | JsonSchemaType.String,
            Properties = new Dictionary<string, IOpenApiSchema> { ["x"] = whole, ["y"] = whole, ["level"] = whole },
            Required = new HashSet<string> { "x", "y" },
        };
        document.Components.Schemas[nameof(WorkTime)] = new OpenApiSchema
        {
            Description = "A date and time on the wall clock, such as 2026-03-16T14:00+01:00; or a number, which is a step.",
            Type = JsonSchemaType.String | JsonSchemaType.Number,
        };
        return Task.CompletedTask;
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
