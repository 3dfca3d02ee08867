using System.CommandLine;
using System.Text.Json;
using Aisleway.Common;
using Aisleway.Floors;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;
using Aisleway.Formats.Sites;
using Aisleway.Server.Vda5050;

namespace Aisleway.Cli;

internal sealed class ExportCommand : Command
{
    private readonly Argument<string?> _layout = Flags.File(
        "layout", "The floor plan, in any form that 'show' takes; a site; or a scenario.", ArgumentArity.ExactlyOne);

    private readonly Option<string> _lif = Flags.Output("--lif", "The LIF file to write.");
    private readonly Option<string> _fleet =
        Flags.Text("--fleet", "For a floor plan: the fleet file, whose map, node ids, speed limits and actions are used.", "FILE");
    private readonly Option<string> _vehicleType =
        Flags.Text("--vehicle-type", "The vehicle type's id in the output; of a LIF file's types, the only one to keep.", "ID");
    private readonly Option<CellSides> _cellSize = CellSides.Flag();
    private readonly Option<string> _legend = LegendFlag.New();
    private readonly Option<bool> _json = Flags.Json();

    public ExportCommand()
        : base("export", "Write a floor plan or a site as LIF, for a robot's maker to load.")
    {
        Add(_layout);
        foreach (var option in (Option[])[_lif, _fleet, _cellSize, _vehicleType, _legend, _json]) Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        string given = parsed.GetValue(_layout)!;
        string path = parsed.GetValue(_lif) ?? throw new InputException("export needs --lif FILE, the file to write");
        var (name, usualLegend) = ScenarioFile.IsOne(given) ? ScenarioFlag.FloorOf(given) : (given, null);
        string? legend = parsed.GetValue(_legend) ?? usualLegend;
        string? fleet = parsed.GetValue(_fleet);
        string? vehicleType = parsed.GetValue(_vehicleType);
        if (vehicleType is "") throw new InputException("--vehicle-type must not be empty");
        if (fleet is not null && parsed.Has(_cellSize))
            throw new InputException("a fleet file has its own 'cellSize', so --cell-size does not go with --fleet");
        var sides = parsed.GetValue(_cellSize) ?? (name == given ? null : ScenarioFlag.CellSidesOf(given));
        OutputFile.CheckDistinct([given, name, LegendFlag.PathOf(legend), fleet], [path]);
        using var output = new OutputFile(path);
        var site = InputFile.Read(
            name, file => SiteReader.IsOne(file) ? SiteOf(file, parsed) : FloorOf(file, legend, fleet, sides));
        site = site with { VehicleType = vehicleType ?? site.VehicleType };
        string title = Path.GetFileNameWithoutExtension(TextFile.Split(given).Path);
        output.Complete(stream => LifWriter.Write(stream, site, title, TimeProvider.System.GetUtcNow()));
        var counts = new { nodes = site.Nodes.Count, edges = site.Edges.Count, stations = site.Stations.Count };
        Console.WriteLine(parsed.GetValue(_json)
            ? JsonSerializer.Serialize(counts)
            : $"Wrote {Words.Counted(counts.nodes, "node")}, {Words.Counted(counts.edges, "edge")} and "
                + $"{Words.Counted(counts.stations, "station")} to {Path.GetFullPath(path)}");
        return ExitStatus.Done;
    }

    private SitePlan SiteOf(TextFile file, ParseResult parsed)
    {
        if (Array.Find((Option[])[_fleet, _cellSize, _legend], parsed.Has) is { } stray)
            throw file.Refuse($"{stray.Name} is for floor plans, and this is a site");
        string? kept = SiteFormats.IsLif(file) ? parsed.GetValue(_vehicleType) : null;
        var site = (kept is null ? SiteReader.ReadAllTypes(file) : SiteReader.Read(file, kept)).Plan;
        file.Notes.AddRange(LifWriter.Losses(site));
        return site;
    }

    private static SitePlan FloorOf(TextFile file, string? legend, string? fleetPath, CellSides? sides)
    {
        var layout = LayoutReader.Read(file, LegendFlag.Read(legend));
        var floor = new LayoutSite(layout, fleetPath is null ? FleetWith(sides) : FleetFileReader.Load(fleetPath));
        foreach (string loss in floor.Losses()) InputFile.Note(fleetPath!, loss);
        return floor.Build();
    }

    private static FleetFile FleetWith(CellSides? sides)
    {
        if (sides is null) return new([]);
        new Kinematics { CellSize = sides.X, CellSizeY = sides.Y }.Check();
        return new([]) { CellSize = sides.X, CellSizeY = sides.Y };
    }
}
