using System.CommandLine;
using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Sites;

namespace Aisleway.Cli;

/// <summary>The flags for a site, and the making of its fleet from those and the ones that it shares with a layout.</summary>
internal sealed class SiteFlags
{
    private const int NodesPerRobot = 12, TasksPerRobot = 10, BytesLookedAt = 256;

    private static readonly string[] _shared =
    [
        "--robots", "--tasks", "--seed", "--scenario", "--real-time", "--top-speed", "--acceleration", "--turn-rate", "--lift-time",
        "--step-time", "--threads", "--steps", "--seconds", "--timeline", "--report", "--json",
    ];

    private readonly Option<double?> _radius = Flags.Number(
        "--robot-radius", $"On a site: the radius of the disc that a robot fills. Default {new SiteOptions().Radius}.", "M");
    private readonly Option<string> _vehicleType = Flags.VehicleType();

    public Option[] All => [_radius, _vehicleType];

    /// <summary>The site that a command names in place of a layout, if it does.</summary>
    public string? PathOf(ParseResult parsed)
    {
        string? path = parsed.GetValue<string?>(ScenarioFile.LayoutKey);
        if (path is not null && MayBeOne(path) && SiteReader.IsOne(TextFile.Load(path))) return path;
        return Array.Find(All, parsed.Has) is { } stray
            ? throw new InputException($"{stray.Name} is for sites: LIF files and openTCS models")
            : null;
    }

    public SiteFleet NewFleet(ParseResult parsed, string path, FleetFlags shared)
    {
        var others = parsed.CommandResult.Command.Options.Except(All).Where(option => !_shared.Contains(option.Name));
        if (others.FirstOrDefault(parsed.Has) is { } stray) throw new InputException($"{stray.Name} does not go with a site", path);
        var site = InputFile.Read(path, file => SiteReader.Read(file, parsed.GetValue(_vehicleType)));
        var options = new SiteOptions { Kinematics = shared.Kinematics(parsed), Seed = shared.Seed(parsed) };
        options = options with { Radius = parsed.GetValue(_radius) ?? options.Radius };

        string? robotsGiven = parsed.GetValue<string>("--robots");
        var listed = CountOrFile.PathOf(robotsGiven) is null ? null : CountOrFile.Read(robotsGiven, SiteWorkReader.Robots, _ => []);
        int usualCount = Math.Clamp(site.Nodes.Count / NodesPerRobot, 1, Limits.Robots);
        int count = listed?.Length ?? CountOrFile.Count(robotsGiven) ?? usualCount;
        var setup = new SiteSetup(site, options, count);
        TransportTask[] Draw(int taskCount) => setup.Places.Draw(taskCount, options.Seed);
        var tasks = CountOrFile.Read(parsed.GetValue<string>("--tasks"), SiteWorkReader.Tasks, Draw) ?? Draw(TasksPerRobot * count);
        var fleet = new SiteFleet(setup, listed ?? setup.Place(count));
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
