using System.CommandLine;
using Aisleway.Formats.Sites;

namespace Aisleway.Cli;

/// <summary>The flags that only a site takes, and the reading of one with its places.</summary>
internal sealed class SiteFlags(InputCache files)
{
    private static readonly string[] _forGrids =
    [
        "--cell-size", "--turning", "--zone-size", "--zone-solver", "--step-ms", "--legend", "--trace", "--planner-command",
        "--dispatch-command",
    ];

    private static readonly string[] _forShelves =
    [
        "--orders", "--stock", "--receipts", "--stations", "--share-trips", "--reslot", "--pick-time", "--pickers",
        "--pick-distribution", "--dispatch", "--shelf-radius",
    ];

    private readonly Option<double?> _robotRadius = Flags.Number(
        "--robot-radius", $"The radius of the disc that a robot fills. Default {Site.UsualRadius}.", "M");
    private readonly Option<string> _vehicleType = Flags.VehicleType();
    private readonly Option<double?> _elevatorTime = Flags.Number(
        "--elevator-time", $"Seconds for an elevator to go one level. Default {new Kinematics().ElevatorTime}.", "S");

    public Option<string> Places { get; } = Flags.Places();

    public Option<double?> ShelfRadius { get; } = Flags.ShelfRadius();

    public Option[] All => [Places, ShelfRadius, _robotRadius, _elevatorTime, _vehicleType];

    public string? VehicleType(FlagValues given) => given.GetValue(_vehicleType);

    /// <summary>A site with the places that the flags give it, if they give any.</summary>
    public Site LoadPlaces(Site site, FlagValues given)
    {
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
            throw new InputException($"{stray.Name} is for sites: LIF files and openTCS models");
        if (floor is not Site) return;
        if (Array.Find(_forGrids, IsOn) is { } forGrids)
            throw new InputException($"{forGrids} does not go with a site", given.Layout);
        if (given.Has("--real-time") && !IsOn("--real-time")) throw new InputException("a site always runs in real time");
        if (floor.Shelves.Count == 0 && Array.Find(_forShelves, IsOn) is { } forShelves)
            throw new InputException($"{forShelves} needs shelves, which --places gives a site", given.Layout);
    }

    /// <summary>Some settings, with whatever the flags change.</summary>
    public FleetOptions Over(FleetOptions basis, FlagValues given) => basis with
    {
        RobotRadius = given.GetValue(_robotRadius) ?? basis.RobotRadius,
        Kinematics = given.GetValue(_elevatorTime) is { } seconds
            ? (basis.Kinematics ?? new()) with { ElevatorTime = seconds }
            : basis.Kinematics,
    };
}
