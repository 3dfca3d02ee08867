using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Model.Sites;

namespace Aisleway;

/// <summary>A request to take a load from one place of a site to another. A place is a station's id, or else a node's.</summary>
/// <param name="Id">Its name, unique in the fleet.</param>
/// <param name="From">Where the load is lifted.</param>
/// <param name="To">Where it is put down.</param>
public sealed record TransportTask(string Id, string From, string To)
{
    /// <summary>
    /// When the fleet first sees the task, in units of <see cref="Kinematics.StepTime"/>, which are usually seconds.
    /// </summary>
    public int Release { get; init; }

    /// <summary>Smaller goes first, and null last.</summary>
    public int? Priority { get; init; }

    internal Origin Origin { get; init; }

    /// <summary>Reads a table with <c>id,from,to</c>, and optionally <c>release</c> and <c>priority</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static IReadOnlyList<TransportTask> Load(string path) => SiteWorkReader.Tasks(TextFile.Load(path));

    /// <summary>Tasks <c>t1</c>, <c>t2</c>, … between random stations or, on a site that has none, between nodes.</summary>
    /// <exception cref="InputException">The count is out of range, or no two places connect.</exception>
    public static IReadOnlyList<TransportTask> AtRandom(Site site, int count, long seed = 0) =>
        new SitePlaces(site, new(site)).Draw(count, seed);
}
