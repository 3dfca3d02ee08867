using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Server.Storage;
using Aisleway.Simulation;

namespace Aisleway.Cli;

/// <summary>The floor that a data folder keeps, and what the flags of a restart may change about it.</summary>
internal sealed class ServedFloor(FleetFlags flags, FlagValues given, string? folder)
{
    /// <exception cref="InputException">The flags name another floor than the folder can take.</exception>
    public Floor Resume(StoredSetup stored)
    {
        if (stored.Site is { } site) return Resume(site, flags.OptionsOver(stored.Options, given));
        var floor = flags.NamesFloor(given) ? flags.Floor(given, flags.Seed(given)) : stored.ToLayout();
        if (floor is not Layout layout) throw Refuse("a layout; use a new one for a site");
        flags.Sites.CheckFlags(layout, given);
        return layout.Rows.SequenceEqual(stored.Layout!) && layout.Levels == stored.Levels
            ? layout.HasNames || layout.StationNames.Any() ? layout : stored.ToLayout()
            : throw Refuse($"a different layout than {flags.Title(given)}; leave the layout out, or use a new folder");
    }

    /// <summary>What the folder is to keep of a site; null for a layout.</summary>
    public StoredSite? Keep(FleetSetup setup, StoredSetup? before)
    {
        if (setup.Floor is not Site site) return null;
        var (file, type) = (FileOf(before?.Site), VehicleType(before?.Site));
        if (before?.Site is { Text: var text } && text != file.Text)
            Console.Error.WriteLine($"note: {given.Layout} differs from the folder's site, and takes its place");
        string? places = (given.GetValue(flags.Sites.Places) ?? before?.Site?.Places) is null
            ? null
            : PlacesReader.TableOf(SiteReader.Read(file, TypesOf(setup.Options), type), site);
        return new(file.Text, type, places, ShelfRadius(before?.Site));
    }

    private Floor Resume(StoredSite stored, FleetOptions options)
    {
        var file = FileOf(stored);
        if (flags.FloorSettings.Any(given.Has) || !SiteReader.IsOne(file))
            throw Refuse("a site; leave the layout out, or use a new folder");
        Site Read(TextFile text) => SiteReader.Read(text, TypesOf(options), VehicleType(stored));
        var bare = given.Layout is { } path ? InputFile.Read(path, file, Read) : Read(file);
        Site Furnish(TextFile places) => PlacesReader.Read(places, bare, ShelfRadius(stored) ?? Site.UsualRadius);
        var site = given.GetValue(flags.Sites.Places) is { } table ? InputFile.Read(table, Furnish)
            : stored.Places is { } kept ? Furnish(new($"the places in {folder}", kept))
            : bare;
        flags.Sites.CheckFlags(site, given);
        return flags.Staffed(site, given);
    }

    private static string[] TypesOf(FleetOptions options) => [.. options.RobotTypes?.Select(type => type.Name) ?? []];

    private TextFile FileOf(StoredSite? stored) => given.Layout is { } path ? flags.Files.Load(path) : new(folder, stored!.Text);

    private string? VehicleType(StoredSite? stored) => flags.Sites.VehicleType(given) ?? stored?.VehicleType;

    private double? ShelfRadius(StoredSite? stored) => given.GetValue(flags.Sites.ShelfRadius) ?? stored?.ShelfRadius;

    private InputException Refuse(string floor) => new($"the folder holds a fleet on {floor}", folder);
}
