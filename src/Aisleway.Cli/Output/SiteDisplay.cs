using System.Text.Json;
using Aisleway.Floors;
using Aisleway.Formats.Sites;

namespace Aisleway.Cli;

/// <summary>Prints how a site is understood.</summary>
internal static class SiteDisplay
{
    private const int MetreDecimals = 3;

    public static void Print(string name, SiteSurvey survey)
    {
        Console.WriteLine($"{name}: a site of {survey.Size}\n");
        FigureTable.Print(survey.Counts.Select(count => (count.Name, $"{count.Number:N0}", count.Note)));
        foreach (string finding in survey.Findings()) Console.WriteLine(finding);
    }

    public static string JsonOf(SiteSurvey survey)
    {
        var site = survey.Site;
        return JsonSerializer.Serialize(
            new
            {
                nodes = site.Nodes.Count,
                edges = site.Edges.Count,
                survey.OneWayEdges,
                survey.CurvedEdges,
                survey.ReversingEdges,
                stations = site.Stations.Count,
                survey.Levels,
                shelves = survey.Count(Tile.Shelf),
                pickStations = survey.Count(Tile.Station),
                chargers = site.Nodes.Count(node => node.IsCharger),
                parkingPlaces = site.Nodes.Count(node => node.IsParking),
                blocks = site.Blocks.Count,
                width = Math.Round(survey.Width, MetreDecimals),
                height = Math.Round(survey.Height, MetreDecimals),
                site.VehicleType,
                locations = site.Stations.Select(station =>
                    new { name = station.Id, nodes = station.Nodes.Select(node => site.Nodes[node].Id), station.HandlesLoads }),
                outsideNodes = survey.OutsideNodes.Select(node => node.Id),
                outsideStations = survey.OutsideStations.Select(station => station.Id),
                survey.Notes,
            },
            JsonSerializerOptions.Web);
    }
}
