using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Formats;
using Aisleway.Formats.Sites;

namespace Aisleway;

/// <summary>A roadmap in metres, as one type of robot may drive it. Locked and forbidden edges are not in it.</summary>
public sealed record Site
{
    internal Site(IReadOnlyList<SiteNode> nodes, IReadOnlyList<SiteEdge> edges)
    {
        Nodes = nodes;
        Edges = edges;
    }

    /// <summary>The ids of its nodes.</summary>
    public IReadOnlyList<string> NodeIds => [.. Nodes.Select(node => node.Id)];

    /// <summary>The ids of its stations.</summary>
    public IReadOnlyList<string> StationIds => [.. Stations.Select(station => station.Id)];

    /// <summary>What was mended or ignored in reading it.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal IReadOnlyList<SiteNode> Nodes { get; init; }

    internal IReadOnlyList<SiteEdge> Edges { get; init; }

    internal IReadOnlyList<SiteStation> Stations { get; init; } = [];

    internal IReadOnlyList<SiteBlock> Blocks { get; init; } = [];

    /// <summary>The file's name for the type of robot, if it has one.</summary>
    internal string? VehicleType { get; init; }

    /// <summary>Reads a LIF file or an openTCS model.</summary>
    /// <param name="path">The file.</param>
    /// <param name="vehicleType">Which of a LIF file's types to read; if null, the one that may drive the most edges.</param>
    /// <exception cref="InputException">The file cannot be read, or is no such site.</exception>
    public static Site Load(string path, string? vehicleType = null)
    {
        var file = TextFile.Load(path);
        return SiteReader.Read(file, vehicleType) with { Notes = [.. file.Notes] };
    }

    /// <summary>An edge from end to end.</summary>
    internal Point[] LineOf(SiteEdge edge) => [Nodes[edge.From].At, .. edge.Bends, Nodes[edge.To].At];
}
