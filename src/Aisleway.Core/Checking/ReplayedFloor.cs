using Aisleway.Floors.Graphs;

namespace Aisleway.Checking;

/// <summary>The floor that a trace or a timeline describes, as named nodes and edges, and what stands on it in a replay.</summary>
internal abstract class ReplayedFloor
{
    public Dictionary<string, ReplayedStation> Stations { get; } = [];

    public Dictionary<string, ReplayedElevator> Elevators { get; } = [];

    public abstract bool HasShelves { get; }

    /// <summary>What messages call a node, and the edges.</summary>
    public abstract (string Node, string Edges) Words { get; }

    public abstract ReplayedNode? NodeNamed(string name);

    /// <summary>The slot in which a shelf begins; null if there is no such shelf.</summary>
    public abstract ReplayedNode? HomeOf(string shelf);

    /// <summary>All that is within a robot's reach of the pose, and some more.</summary>
    public abstract Surroundings Near(TimelinePose pose);

    /// <summary>The name of a node, a shelf or a station, as a message gives it.</summary>
    public abstract string Label(string name);

    /// <summary>Words such as "at (1, 2)".</summary>
    public abstract string Whereabouts(TimelinePose pose);

    /// <summary>The nodes of the station with this name or, failing one, the node; null if there is neither.</summary>
    public ReplayedNode[]? PlaceNamed(string name) =>
        Stations.GetValueOrDefault(name)?.Nodes ?? (NodeNamed(name) is { } node ? [node] : null);

    public void Add(ReplayedStation station)
    {
        Stations[station.Name] = station;
        if (station.Kind == StationKind.Transport) return;
        foreach (var node in station.Nodes) node.Station = station;
    }
}

internal sealed record Surroundings(List<ReplayedNode> Nodes, List<EdgePiece> Pieces)
{
    public ReplayedNode? NodeAt(TimelinePose pose, double reach)
    {
        foreach (var node in Nodes)
        {
            if (pose.DistanceTo(node.At) <= reach) return node;
        }
        return null;
    }

    public EdgePiece? PieceUnder(TimelinePose pose, double reach)
    {
        foreach (var piece in Pieces)
        {
            if (piece.IsUnder(pose, reach)) return piece;
        }
        return null;
    }
}

internal sealed class ReplayedNode(ReplayedFloor floor, string name, Point at, int level)
{
    public string Name => name;

    public Point At => at;

    public int Level => level;

    public bool IsWall { get; init; }

    public bool IsSlot { get; set; }

    public bool IsCharger { get; set; }

    /// <summary>The pick or replenishment station that is served from here.</summary>
    public ReplayedStation? Station { get; set; }

    /// <summary>The name of the shelf that stands here now.</summary>
    public string? Shelf { get; set; }

    public TimelineRobot? Holder { get; set; }

    public override string ToString() => floor.Label(name);
}

internal enum StationKind { Transport, Pick, Replenishment }

internal sealed class ReplayedStation(string name, ReplayedNode[] nodes, StationKind kind)
{
    public string Name => name;

    public ReplayedNode[] Nodes => nodes;

    public StationKind Kind => kind;

    public (double From, double To)[] OpenTimes { get; set; } = [(0, double.PositiveInfinity)];

    public int OpenOrders { get; set; }

    public double PickerFreeFrom { get; set; }

    public double WorkTime { get; set; }

    public double OpenTimeUntil(double end) => OpenTimes.Sum(open => Math.Max(0, Math.Min(open.To, end) - open.From));
}

/// <summary>An elevator, whose seconds are for each level.</summary>
internal sealed record ReplayedElevator(ReplayedNode[] Stops, double Seconds, bool ReturnsEmpty)
{
    public (double Ended, int Level)? LastRide { get; set; }
}
