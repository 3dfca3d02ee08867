using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;
using Aisleway.Simulation.Sites;

namespace Aisleway.Cli;

/// <summary>What <c>serve</c> makes of a site: the one that is named, or else the one in its data folder.</summary>
internal sealed record SiteServing(FlagValues Given, FleetFlags Shared, SiteFlags Flags, Store Store, string? Folder)
{
    /// <summary>The fleet in the folder, under its settings as far as no flag changes them, or else a new one.</summary>
    public (StoredSite Site, SiteFleet Fleet) Open(string? path, ServerOptions server, bool drivesRobots)
    {
        if (Store.Setup is not null)
            throw new InputException("the folder holds a fleet on a layout; use a new one for a site", Folder);
        if (path is null && Shared.NamesFloor(Given))
            throw new InputException("the folder holds a fleet on a site; leave the layout out, or use a new folder", Folder);
        var file = path is null ? new(Folder, Store.Site!.Text) : TextFile.Load(path);
        string? vehicleType = Flags.VehicleType(Given) ?? Store.Site?.VehicleType;
        var site = path is null
            ? SiteReader.Read(file, vehicleType)
            : InputFile.Read(path, file, read => SiteReader.Read(read, vehicleType));
        var options = Flags.OptionsOver(Store.Site?.Options ?? new(), Given, Shared) with { DrivesRobots = drivesRobots };
        string[]? listed = server.Link?.File.Vehicles.Select(vehicle => vehicle.Id).ToArray();
        var fleet = Store.SiteState is { } state
            ? Resumed(site, options, state, listed)
            : Flags.NewFleet(Given, site, options, tasksPerRobot: 0, listed);
        if (Store.Site is { } before && before.Text != file.Text)
            Console.Error.WriteLine($"note: {path} differs from the folder's site, and takes its place");
        return (new(file.Text, vehicleType, options), fleet);
    }

    private SiteFleet Resumed(Site site, SiteOptions options, SiteState state, string[]? listed)
    {
        if (listed?.Order().SequenceEqual(state.Robots.Select(robot => robot.Id).Order()) == false)
            throw new InputException("the folder holds other robots than the fleet file lists; use a new folder", Folder);
        if (Shared.NamesRobots(Given) || Shared.NamesTasks(Given))
            Console.Error.WriteLine("note: the folder's own robots and work are used; their flags only fill a new one");
        var setup = new SiteSetup(site, options, state.Robots.Length);
        try
        {
            return SiteJournal.Restore(Store, setup, state);
        }
        catch (InputException misfit)
        {
            throw new InputException($"the folder's fleet does not fit this site with these settings: {misfit.Message}", Folder);
        }
    }
}
