using Aisleway.Formats;
using Aisleway.Model;

namespace Aisleway;

/// <summary>
/// A request to take a load from one place to another. On a site a place is a station's id, or else a node's; on a layout it is
/// a cell, such as <c>3,4</c>.
/// </summary>
/// <param name="Id">Its name, unique in the fleet.</param>
/// <param name="From">Where the load is lifted.</param>
/// <param name="To">Where it is put down.</param>
public sealed record TransportTask(string Id, string From, string To) : ITask
{
    /// <summary>When the fleet first sees the task, in units of <see cref="Kinematics.StepTime"/>: usually seconds.</summary>
    public double Release { get; init; }

    /// <summary>Smaller goes first, and null last.</summary>
    public int? Priority { get; init; }

    internal Origin Origin { get; init; }

    Origin ITask.Origin => Origin;

    /// <summary>Reads a table with <c>id,from,to</c>, and optionally <c>release</c> and <c>priority</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static IReadOnlyList<TransportTask> Load(string path) => WorkloadReader.Transports(TextFile.Load(path));

    /// <summary>Tasks <c>t1</c>, <c>t2</c>, … between random stations or, on a site that has none, between nodes.</summary>
    /// <exception cref="InputException">The count is out of range, or no two places connect.</exception>
    public static IReadOnlyList<TransportTask> AtRandom(Site site, int count, long seed = 0) =>
        RandomWorkload.Transports([site], count, seed);
}
