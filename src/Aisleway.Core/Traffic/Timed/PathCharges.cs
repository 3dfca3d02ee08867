using Aisleway.Execution;
using Aisleway.Floors.Graphs;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// Works out what paths take out of a battery, and asks whether that allows them. Without batteries, any will do.
/// </summary>
internal sealed class PathCharges(
    MetricGraph graph, VisitSchedule schedule, SimulatedDrives drives, IBatteryRange? range, bool countsTurns)
{
    /// <summary>Stands among edges for a stop on a goal.</summary>
    public const int Stop = -1;

    public bool IsCharger(int vertex) => range?.IsCharger(vertex) == true;

    /// <summary>Whether a robot could drive its path and some more edges, and still reach a charger.</summary>
    public bool Allow(int robot, TimedRoute route, IEnumerable<int> more, bool keepsReserve)
    {
        if (range is null) return true;
        var path = schedule.PathOf(robot).ToArray();
        double heading = drives.HeadingOf(robot), empty = 0, loaded = 0;
        int vertex = path[0].Vertex, stops = 0;
        foreach (int edge in Booked(path).Concat(more))
        {
            if (edge == Stop)
            {
                stops++;
                continue;
            }
            double turns = countsTurns ? Math.Round(Math.Abs(MetricGraph.TurnBetween(heading, graph.Heading(edge))) / 90) : 0;
            if (route.IsLoadedAfter(stops)) loaded += turns + graph.Moves(edge);
            else empty += turns + graph.Moves(edge);
            heading = graph.HeadingAfter(edge, heading);
            vertex = graph.Target(edge);
        }
        int pose = Poses.Of(vertex, (int)Math.Round(heading / 90) & 3);
        return range.Affords(robot, new(empty, loaded, pose, route.IsLoadedAfter(stops)), keepsReserve);
    }

    /// <inheritdoc cref="IBatteryRange.AffordsDetour"/>
    public bool AllowDetour(int robot, int edge, bool keepsReserve) =>
        range?.AffordsDetour(robot, graph.Source(edge), graph.Target(edge), graph.Moves(edge), keepsReserve) != false;

    private static IEnumerable<int> Booked(Visit[] path)
    {
        foreach (var visit in path)
        {
            if (visit != path[0]) yield return visit.Edge;
            if (visit.IsStop) yield return Stop;
        }
    }
}
