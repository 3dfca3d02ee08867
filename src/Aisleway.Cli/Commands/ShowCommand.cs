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
        "The floor plan: text, CSV, xlsx, a numeric matrix or a League map; a site, as LIF, openTCS or RAWSim-O; or a scenario.",
        ArgumentArity.ExactlyOne);

    private readonly Option<string> _legend = LegendFlag.New();
    private readonly InputCache _files = new();
    private readonly SiteFlags _sites;
    private readonly DriveFlags _drive;
    private readonly Option<string> _report = Flags.Output("--report", "Also draw the floor as a page, with its locations' names.");
    private readonly Option<bool> _json = Flags.Json();

    public ShowCommand()
        : base("show", "Show how a floor plan or a site is understood: its parts, their counts, and what cannot be reached.")
    {
        (_sites, _drive) = (new(_files), new(_files));
        Add(_layout);
        foreach (var option in (Option[])[_legend, .. _sites.ForReading, _drive.TypesFlag, _report, _json]) Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        string named = parsed.GetValue(_layout)!;
        var given = ScenarioFlag.Complete(FlagValues.Of(parsed), _files);
        string name = given.Layout ?? throw new InputException("the scenario has no layout", named);
        string? legend = given.GetValue(_legend), reportPath = given.GetValue(_report);
        OutputFile.CheckDistinct(
            [named, name, given.GetValue(_sites.Places), _drive.TypesPath(given), LegendFlag.PathOf(legend)], [reportPath]);
        using var page = OutputFile.IfWanted(reportPath);
        var file = _files.Load(name);
        if (SiteReader.IsOne(file))
        {
            if (legend is not null) throw new InputException("--legend is for drawn floors, and this is a site", name);
            ShowSite(parsed, name, new(_sites.Read(name, _drive.Types(given), given)), page);
            return ExitStatus.Done;
        }
        if (_sites.VehicleType(given) is not null)
            throw new InputException("--vehicle-type is for LIF files, and this is none", name);
        if (given.Has(_sites.Places)) throw new InputException("--places is for sites, and this is none", name);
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
                layout = layout.ToString().Split('\n'),
                layout.Width,
                layout.Height,
                layout.Levels,
                survey.Drawn.Range,
                shelves = layout.Shelves.Count,
                usableShelves = layout.UsableShelves.Count,
                emptySlots = survey.Count(Tile.EmptySlot),
                stations = layout.Stations.Count,
                replenishmentStations = survey.Count(Tile.Replenishment),
                chargers = survey.Count(Tile.Charger),
                elevators = layout.Elevators
                    .Select(elevator => new { elevator.Name, stops = elevator.Nodes.Select(layout.Roadmap.CellOf) }),
                unreachable = survey.Unreachable.Select(layout.Roadmap.CellOf),
                locations = layout.Labels.Locations.Select(place => place.Cell.Level == 0
                    ? (object)new { place.Name, place.Cell.X, place.Cell.Y }
                    : new { place.Name, place.Cell.X, place.Cell.Y, place.Cell.Level }),
                survey.Fault,
            },
            JsonSerializerOptions.Web);
    }
}
