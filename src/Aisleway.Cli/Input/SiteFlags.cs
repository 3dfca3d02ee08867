using System.CommandLine;
using Aisleway.Common;
using Aisleway.Formats;
using Aisleway.Formats.Sites;

namespace Aisleway.Cli;

/// <summary>The flags that only a site takes, and the reading of one with its places.</summary>
internal sealed class SiteFlags(InputCache files)
{
    public const string RadiusName = "--robot-radius", ActionTimeName = "--action-time";

    private static readonly string[] _forOneLevel = ["--trace", "--planner-command", "--dispatch-command"];

    private static readonly string[] _forGrids =
        ["--cell-size", "--turning", "--zone-size", "--zone-solver", "--step-ms", "--legend", .. _forOneLevel];

    private static readonly string[] _forShelves =
    [
        "--orders", "--stock", "--receipts", "--stations", "--share-trips", "--reslot", "--pick-time", "--pickers",
        "--pick-distribution", "--dispatch", "--shelf-radius",
    ];

    private readonly Option<double?> _robotRadius = Flags.Number(
        RadiusName, $"The radius of the disc that a robot fills. Default {Site.UsualRadius}.", "M");
    private readonly Option<string> _vehicleType = Flags.VehicleType();
    private readonly Option<Dictionary<string, double>> _actionTimes = new ParsedFlag<Dictionary<string, double>>(
        ActionTimeName, "The seconds that an action of the site's file takes, such as openDoor=8. Commas part several.", "NAME=S",
        ActionTimesOf)
    {
        Arity = ArgumentArity.OneOrMore,
    };

    public Option<string> Places { get; } = Flags.Places();

    public Option<double?> ShelfRadius { get; } = Flags.ShelfRadius();

    public Option[] All => [Places, ShelfRadius, _robotRadius, _actionTimes, _vehicleType];

    /// <summary>Those that change how a site is read.</summary>
    public Option[] ForReading => [_vehicleType, Places, ShelfRadius];

    public string? VehicleType(FlagValues given) => given.GetValue(_vehicleType);

    /// <summary>The site in a file, for some types of robot, and with the places that the flags give it.</summary>
    public Site Read(string name, RobotType[]? types, FlagValues given)
    {
        Site ReadBare(TextFile file) => SiteReader.Read(file, [.. types?.Select(type => type.Name) ?? []], VehicleType(given));
        var site = files.Once((name, types, VehicleType(given)), () => InputFile.Read(name, files.Load(name), ReadBare));
        double radius = given.GetValue(ShelfRadius) ?? Site.UsualRadius;
        return given.GetValue(Places) is { } path
            ? files.Read(path, file => PlacesReader.Read(file, site, radius), (site, radius))
            : site;
    }

    /// <summary>Refuses the flags that are for another kind of floor. With none, it is the standard one.</summary>
    public void CheckFlags(Floor? floor, FlagValues given)
    {
        bool IsOn(string flag) => given.GetValue<object>(flag) is not (null or false);
        if (floor is not Site && Array.Find(All, given.Has) is { } stray)
            throw new InputException($"{stray.Name} is for sites: LIF files, openTCS models and RAWSim-O instances");
        if (floor is null or Layout { Levels: 1 })
        {
            if (given.Has("--elevator-time")) throw new InputException("--elevator-time is for sites, and layouts with levels");
            return;
        }
        string kind = floor is Site ? "a site" : "a layout with levels";
        if (Array.Find(floor is Site ? _forGrids : _forOneLevel, IsOn) is { } unfit)
        {
            string instead = unfit == "--trace" ? "; --timeline writes its run" : "";
            throw new InputException($"{unfit} does not go with {kind}{instead}", given.Layout);
        }
        if (given.Has("--real-time") && !IsOn("--real-time")) throw new InputException($"{kind} always runs in real time");
        if (floor is Site { Shelves: [] } && Array.Find(_forShelves, IsOn) is { } forShelves)
            throw new InputException($"{forShelves} needs shelves, which --places gives a site", given.Layout);
    }

    /// <summary>Some settings, with whatever the flags change.</summary>
    public FleetOptions Over(FleetOptions basis, FlagValues given) => basis with
    {
        RobotRadius = given.GetValue(_robotRadius) ?? basis.RobotRadius,
        Kinematics = given.GetValue(_actionTimes) is { } times
            ? (basis.Kinematics ?? new()) with { ActionTimes = times }
            : basis.Kinematics,
    };

    private static Dictionary<string, double> ActionTimesOf(string text)
    {
        Dictionary<string, double> times = [];
        foreach (string pair in text.Split(','))
        {
            if (pair.Split('=', StringSplitOptions.TrimEntries) is not [[_, ..] name, var value]
                || Numbers.Real(value) is not (>= 0 and <= Limits.PickTime and var seconds))
            {
                throw new InputException(
                    $"{ActionTimeName} takes an action's name and from 0 to {Limits.PickTime} seconds, such as openDoor=7.5, "
                    + $"not '{Quote.Shorten(pair)}'");
            }
            if (!times.TryAdd(name, seconds)) throw new InputException($"{ActionTimeName} names '{Quote.Shorten(name)}' twice");
        }
        return times;
    }
}
