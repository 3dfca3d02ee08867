using System.CommandLine;
using System.Text.Json;
using Aisleway.Floors;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;
using Aisleway.Formats.Sites;
using Aisleway.Viewer;

namespace Aisleway.Cli;

internal sealed class ShowCommand : Command
{
    private readonly Argument<string?> _layout = Flags.File(
        "layout",
        "The floor plan: text, CSV, xlsx, a numeric matrix or a League map; a site, as LIF or an openTCS model; or a scenario.",
        ArgumentArity.ExactlyOne);

    private readonly Option<string> _legend = LegendFlag.New();
    private readonly Option<string> _vehicleType = Flags.VehicleType();
    private readonly Option<string> _places = Flags.Places();
    private readonly Option<double?> _shelfRadius = Flags.ShelfRadius();
    private readonly Option<string> _report = Flags.Output("--report", "Also draw the floor as a page, with its locations' names.");
    private readonly Option<bool> _json = Flags.Json();

    public ShowCommand()
        : base("show", "Show how a floor plan or a site is understood: its parts, their counts, and what cannot be reached.")
    {
        Add(_layout);
        foreach (var option in (Option[])[_legend, _vehicleType, _places, _shelfRadius, _report, _json]) Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        string given = parsed.GetValue(_layout)!;
        var (name, usualLegend, usualPlaces) = ScenarioFile.IsOne(given) ? ScenarioFlag.FloorOf(given) : (given, null, null);
        string? legend = parsed.GetValue(_legend) ?? usualLegend, reportPath = parsed.GetValue(_report);
        string? places = parsed.GetValue(_places) ?? usualPlaces;
        OutputFile.CheckDistinct([given, name, places, LegendFlag.PathOf(legend)], [reportPath]);
        using var page = OutputFile.IfWanted(reportPath);
        string? vehicleType = parsed.GetValue(_vehicleType);
        var file = ScenarioFile.Load(name);
        if (SiteReader.IsOne(file))
        {
            if (legend is not null) throw new InputException("--legend is for drawn floors, and this is a site", name);
            var site = InputFile.Read(name, file, text => SiteReader.Read(text, vehicleType));
            double radius = parsed.GetValue(_shelfRadius) ?? Site.UsualRadius;
            if (places is not null)
                site = InputFile.Read(places, ScenarioFile.Load(places), text => PlacesReader.Read(text, site, radius));
            ShowSite(parsed, name, new(site), page);
            return ExitStatus.Done;
        }
        if (vehicleType is not null) throw new InputException("--vehicle-type is for LIF files, and this is none", name);
        if (places is not null) throw new InputException("--places is for sites, and this is none", name);
        return ShowFloor(parsed, name, file, legend, page);
    }

    private void ShowSite(ParseResult parsed, string name, SiteSurvey survey, OutputFile? page)
    {
        page?.Complete(stream => SitePage.Write(stream, Path.GetFileName(name), survey));
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(SiteDisplay.JsonOf(survey));
            return;
        }
        SiteDisplay.Print(name, survey);
        PrintReportPath(parsed);
    }

    private int ShowFloor(ParseResult parsed, string name, TextFile file, string? legend, OutputFile? page)
    {
        var (layout, drawn, sheet) =
            InputFile.Read(name, file, text => LayoutReader.Understand(text, LegendFlag.Read(legend), allowFaults: true));
        var survey = new FloorSurvey(layout, drawn);
        page?.Complete(stream => FloorPage.Write(stream, Path.GetFileName(sheet.Name!), survey));
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(JsonOf(survey));
        }
        else
        {
            FloorDisplay.Print(sheet.Name!, survey);
            PrintReportPath(parsed);
        }
        if (survey.Fault is not { } fault) return ExitStatus.Done;
        Console.Error.WriteLine($"{sheet.Name}: this floor cannot be run: {fault}");
        return ExitStatus.NoAnswer;
    }

    private void PrintReportPath(ParseResult parsed)
    {
        if (parsed.GetValue(_report) is { } path) Console.WriteLine($"Report: {Path.GetFullPath(path)}");
    }

    private static string JsonOf(FloorSurvey survey)
    {
        var layout = survey.Layout;
        return JsonSerializer.Serialize(
            new
            {
                layout = layout.Rows,
                layout.Width,
                layout.Height,
                survey.Drawn.Range,
                shelves = layout.Shelves.Count,
                usableShelves = layout.UsableShelves.Count,
                emptySlots = survey.Count(Tile.EmptySlot),
                stations = layout.Stations.Count,
                replenishmentStations = survey.Count(Tile.Replenishment),
                chargers = survey.Count(Tile.Charger),
                unreachable = survey.Unreachable.Select(layout.Grid.Locate),
                locations = layout.Labels.Locations.Select(place => new { place.Name, place.Cell.X, place.Cell.Y }),
                survey.Fault,
            },
            JsonSerializerOptions.Web);
    }
}
