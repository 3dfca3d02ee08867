using System.CommandLine;
using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Simulation.Sites;

namespace Aisleway.Cli;

/// <summary>The flags for a site, and the making of its fleet from those and the ones that it shares with a layout.</summary>
internal sealed class SiteFlags(InputCache files)
{
    private const int BytesLookedAt = 256;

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
    public string? PathOf(FlagValues given, bool hasStoredSite = false)
    {
        if (given.Layout is { } path && files.Once(path, () => MayBeOne(path) && SiteReader.IsOne(TextFile.Load(path))))
            return path;
        return !hasStoredSite && Array.Find(All, given.Has) is { } stray
            ? throw new InputException($"{stray.Name} is for sites: LIF files and openTCS models")
            : null;
    }

    public string? VehicleType(FlagValues given) => given.GetValue(_vehicleType);

    public SiteFleet NewFleet(FlagValues given, string path, FleetFlags shared)
    {
        RefuseOtherFlags(given, path, allowed: []);
        var site = files.Read(path, file => SiteReader.Read(file, VehicleType(given)), VehicleType(given));
        return NewFleet(given, site, OptionsOver(new(), given, shared), Scenario.TasksPerRobot, robotIds: null);
    }

    /// <summary>Refuses the flags that are for layouts only. Those allowed are the command's own.</summary>
    public void RefuseOtherFlags(FlagValues given, string? place, IEnumerable<Option> allowed)
    {
        var others = given.Flags.Except(_shared).Except(All.Concat(allowed).Select(flag => flag.Name));
        if (others.FirstOrDefault() is { } stray) throw new InputException($"{stray} does not go with a site", place);
    }

    /// <summary>Some settings, with whatever the flags change.</summary>
    public SiteOptions OptionsOver(SiteOptions basis, FlagValues given, FleetFlags shared)
    {
        var options = shared.OptionsOver(basis.Shared, given);
        return basis with
        {
            Kinematics = options.Kinematics ?? throw new InputException("a site always runs in real time"),
            Radius = given.GetValue(_radius) ?? basis.Radius,
            Seed = options.Seed,
            Battery = options.Battery,
            Faults = options.Faults,
            FaultRate = options.FaultRate,
            FaultDuration = options.FaultDuration,
        };
    }

    /// <summary>Robots whose ids are given will say where they are, so until then any nodes will do.</summary>
    public SiteFleet NewFleet(FlagValues given, Site site, SiteOptions options, int tasksPerRobot, string[]? robotIds)
    {
        var robotsGiven = robotIds is null ? given.GetValue<CountOrFile>("--robots") : null;
        var tasksGiven = given.GetValue<CountOrFile>("--tasks");
        var listed = robotsGiven?.Read(files, SiteWorkReader.Robots);
        int usualCount = Math.Clamp(site.Nodes.Count / Scenario.PlacesPerRobot, 1, Limits.Robots);
        int count = robotIds?.Length ?? listed?.Length ?? robotsGiven?.Count ?? usualCount;
        var setup = new SiteSetup(site, options, count);
        var tasks = tasksGiven?.Read(files, SiteWorkReader.Tasks)
            ?? setup.Places.Draw(tasksGiven?.Count ?? tasksPerRobot * count, options.Seed);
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
