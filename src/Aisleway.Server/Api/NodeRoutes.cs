using System.Text.Json.Nodes;
using Aisleway.Server.Running;
using Aisleway.Viewer;

namespace Aisleway.Server.Api;

/// <summary>The node on which a robot stands switched off; or, without one, that it should be tried again.</summary>
internal sealed record NodeResolution(string? Node = null);

/// <summary>The floor, the robots and incidents on a site, where places are nodes.</summary>
internal static class NodeRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/api/floor", Floor).WithTags("Floor").WithSummary("Get the site in metres, and the robots' ids");

        var routes = app.MapGroup("/api").WithTags("Fleet");
        routes.MapGet("/robots", (SiteService service) => service.Snapshot.Robots).WithSummary("List the robots");
        routes.MapGet("/robots/{id}", Robot).ProducesProblem(404).WithSummary("Get a robot, with its route");

        var incidents = app.MapGroup("/api").WithTags("Incidents");
        incidents.MapPut("/closed/{node}", (string node, HttpContext context, SiteService service) =>
                service.Change(() => service.Fleet.Close(TaskRoutes.ExactId(context, node))))
            .Produces(204).ProducesProblem(400).WithSummary("Close a node");
        incidents.MapDelete("/closed/{node}", (string node, HttpContext context, SiteService service) =>
                service.Change(() => service.Fleet.Reopen(TaskRoutes.ExactId(context, node))))
            .Produces(204).ProducesProblem(400).WithSummary("Open a closed node");
        incidents.MapGet("/closed", (SiteService service) => service.Snapshot.Closed).WithSummary("List the closed nodes");
        incidents.MapPost("/robots/{id}/resolve", Resolve).Takes<NodeResolution>().Produces(204).ProducesProblem(409)
            .WithSummary("Say that a real robot has been seen to");
    }

    private static JsonObject Floor(SiteService service)
    {
        var floor = DrawnFloor.Of(service.Setup.Site, service.Setup.Options.Radius).ToJson();
        floor["robots"] = new JsonArray([.. service.RobotIds.Select(id => (JsonNode)id)]);
        floor["stepSeconds"] = service.Setup.Clock.Tick;
        return floor;
    }

    private static Task<SiteRobotView> Robot(string id, HttpContext context, SiteService service)
    {
        int robot = service.RobotIds.IndexOfRobot(TaskRoutes.ExactId(context, id));
        SiteRobotView ViewWithRoute()
        {
            var lines = service.Fleet.Parts.Planner.EdgesAhead(robot).Select(edge => service.Setup.Map.Graph.Tracks![edge].Line);
            var route = lines.SelectMany((line, index) => line.Skip(index == 0 ? 0 : 1))
                .Select(at => SiteSnapshot.PointOf(at.X, at.Y));
            return service.Snapshot.Robots[robot] with { Route = [.. route] };
        }
        return service.Do(ViewWithRoute, changesFleet: false);
    }

    private static async Task<IResult> Resolve(string id, HttpContext context, SiteService service)
    {
        string? name = (await context.Request.Body<NodeResolution>("""{} or {"node":"Point-0007"}""")).Node;
        int? Node()
        {
            if (name is null) return null;
            int node = service.Setup.Places.NodeOf(name);
            return service.Setup.Map.Reach.LeadsBack[node]
                ? node
                : throw new InputException($"no robot can get from '{name}' to the site's main part");
        }
        return await service.Resolve(TaskRoutes.ExactId(context, id), Node);
    }
}
