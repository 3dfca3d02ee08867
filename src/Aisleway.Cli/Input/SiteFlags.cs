using System.CommandLine;
using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Simulation.Sites;

namespace Aisleway.Cli;

/// <summary>The flags for a site, and the making of its fleet from those and the ones that it shares with a layout.</summary>
internal sealed class SiteFlags
{
    private const int NodesPerRobot = 12, TasksPerRobot = 10, BytesLookedAt = 256;

    private static readonly string[] _shared =
    [
        "--robots", "--tasks", "--seed", "--scenario", "--real-time", "--top-speed", "--acceleration", "--turn-rate", "--lift-time",
        "--step-time", "--threads", "--steps", "--seconds", "--timeline", "--report", "--json", "--battery", "--move-cost",
        "--loaded-move-cost", "--charge-rate", "--faults", "--fault-rate", "--fault-duration",
    ];

    private readonly Option<double?> _radius = Flags.Number(
        "--robot-radius", $"On a site: the radius of the disc that a robot fills. Default {new SiteOptions().Radius}.", "M");
    private readonly Option<string> _vehicleType = Flags.VehicleType();

    public Option[] All => [_radius, _vehicleType];

    /// <summary>The site that a command names in place of a layout, if it does.</summary>
    public string? PathOf(ParseResult parsed, bool hasStoredSite = false)
    {
        string? path = parsed.GetValue<string?>(ScenarioFile.LayoutKey);
        if (path is not null && MayBeOne(path) && SiteReader.IsOne(TextFile.Load(path))) return path;
        return !hasStoredSite && Array.Find(All, parsed.Has) is { } stray
            ? throw new InputException($"{stray.Name} is for sites: LIF files and openTCS models")
            : null;
    }

    public string? VehicleType(ParseResult parsed) => parsed.GetValue(_vehicleType);

    public SiteFleet NewFleet(ParseResult parsed, string path, FleetFlags shared)
    {
        RefuseOtherFlags(parsed, path, allowed: []);
        var site = InputFile.Read(path, file => SiteReader.Read(file, VehicleType(parsed)));
        return NewFleet(parsed, site, OptionsOver(new(), parsed, shared), TasksPerRobot, robotIds: null);
    }

    /// <summary>Refuses the flags that are for layouts only. Those allowed are the command's own.</summary>
    public void RefuseOtherFlags(ParseResult parsed, string? place, IEnumerable<Option> allowed)
    {
        var others = parsed.CommandResult.Command.Options.Except([.. All, .. allowed])
            .Where(option => !_shared.Contains(option.Name));
        if (others.FirstOrDefault(parsed.Has) is { } stray)
            throw new InputException($"{stray.Name} does not go with a site", place);
    }

    /// <summary>Some settings, with whatever the flags change.</summary>
    public SiteOptions OptionsOver(SiteOptions basis, ParseResult parsed, FleetFlags shared)
    {
        var given = shared.OptionsOver(basis.Shared, parsed);
        return basis with
        {
            Kinematics = given.Kinematics ?? throw new InputException("a site always runs in real time"),
            Radius = parsed.GetValue(_radius) ?? basis.Radius,
            Seed = given.Seed,
            Battery = given.Battery,
            Faults = given.Faults,
            FaultRate = given.FaultRate,
            FaultDuration = given.FaultDuration,
        };
    }

    /// <summary>Robots whose ids are given will say where they are, so until then any nodes will do.</summary>
    public static SiteFleet NewFleet(ParseResult parsed, Site site, SiteOptions options, int tasksPerRobot, string[]? robotIds)
    {
        string? robotsGiven = robotIds is null ? parsed.GetValue<string>("--robots") : null;
        var listed = CountOrFile.PathOf(robotsGiven) is null ? null : CountOrFile.Read(robotsGiven, SiteWorkReader.Robots, _ => []);
        int usualCount = Math.Clamp(site.Nodes.Count / NodesPerRobot, 1, Limits.Robots);
        int count = robotIds?.Length ?? listed?.Length ?? CountOrFile.Count(robotsGiven) ?? usualCount;
        var setup = new SiteSetup(site, options, count);
        TransportTask[] Draw(int taskCount) => setup.Places.Draw(taskCount, options.Seed);
        var tasks = CountOrFile.Read(parsed.GetValue<string>("--tasks"), SiteWorkReader.Tasks, Draw) ?? Draw(tasksPerRobot * count);
        var robots = listed ?? setup.Place(count);
        var fleet =
            new SiteFleet(setup, robotIds is null ? robots : [.. robots.Zip(robotIds, (robot, id) => robot with { Id = id })]);
        fleet.Add(tasks);
        return fleet;
    }

    // A pipe can be read only once, and a workbook is slow to read twice.
    private static bool MayBeOne(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0) return false;
        using var stream = TextFile.Open(path);
        if (!stream.CanSeek) return false;
        var start = new byte[BytesLookedAt];
        return start.Take(stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false))
            .FirstOrDefault(letter => letter is > (byte)' ' and < 0x80) is (byte)'{' or (byte)'<' or (byte)'/';
    }
}
