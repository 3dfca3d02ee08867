using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>A drive between two vertices, with its moves as far as the caller knows them.</summary>
internal readonly record struct Way(int From, int To, int Moves);

/// <summary>Says how long a drive takes on an empty floor, in the user's steps. Whoever needs that asks here.</summary>
internal interface ITravelTimes
{
    float Drive(RobotSpec type, bool isLoaded, Way way);
}

/// <summary>In a run in steps, a move takes one.</summary>
internal sealed class TravelInSteps : ITravelTimes
{
    public float Drive(RobotSpec type, bool isLoaded, Way way) => way.Moves;
}

/// <summary>Counts speeding up, braking and turning for each straight run that a drive over a grid is likely to have.</summary>
internal sealed class TravelOverCells(Roadmap roadmap, bool[] isSlot, FleetDriving driving, Kinematics scale) : ITravelTimes
{
    public float Drive(RobotSpec type, bool isLoaded, Way way)
    {
        var (start, end) = (roadmap.SpotOf(way.From), roadmap.SpotOf(way.To));
        int runs = way.Moves > start.ManhattanTo(end) ? 3 : start.X == end.X || start.Y == end.Y ? 1 : 2;
        // A loaded robot has to get out of its slot into the aisle, or back.
        if (isLoaded && (isSlot[way.From] || isSlot[way.To])) runs++;
        var (width, depth) = scale.CellSides;
        int across = Math.Abs(start.X - end.X), down = Math.Abs(start.Y - end.Y);
        double metres = across * width + down * depth + (way.Moves - across - down) * scale.MeanSide;
        return (float)Math.Min(driving.Of(type, isLoaded).Times.Runs(metres, runs) / scale.StepTime, Limits.Release);
    }
}

/// <summary>Follows the quickest route, with its speed limits, waits and rides, and adds the stops of a usual drive.</summary>
internal sealed class TravelOverEdges(FleetDriving driving, bool[] isSlot, double stepTime) : ITravelTimes
{
    // The tables hold whole numbers, so they count tenths of a second.
    private const double UnitsPerSecond = 10;
    private const int UsualRuns = 2;

    private readonly Dictionary<Driving, RouteTables> _tables = [];

    public float Drive(RobotSpec type, bool isLoaded, Way way)
    {
        if (way.From == way.To) return 0;
        var own = driving.Of(type, isLoaded);
        if (!_tables.TryGetValue(own, out var tables)) _tables[own] = tables = Measure(own);
        int units = tables.Between(way.From, way.To);
        double seconds = units / UnitsPerSecond + UsualRuns * CostOfStop(own.Times);
        return units < Graph.Unreachable ? (float)Math.Min(seconds / stepTime, Limits.Release) : float.PositiveInfinity;
    }

    private static double CostOfStop(DriveTimes times) =>
        times.TopSpeed / (2 * times.Acceleration) + times.TopSpeed / (2 * times.Braking) + times.Turn(90);

    private RouteTables Measure(Driving own)
    {
        var graph = driving.Graph;
        double Seconds(int edge)
        {
            var times = own.TimesOn(edge);
            bool stops = own.MustStopAfter(edge) || times.Wait > 0 || graph.ElevatorOf(edge) is not null;
            double waiting = times.Wait + own.Settle(graph, edge, MetricGraph.AnyHeading).Seconds;
            return graph.Length(edge) / times.TopSpeed + (stops ? waiting + CostOfStop(own.Times) : 0);
        }

        var edges = Enumerable.Range(0, graph.EdgeCount).Where(own.MayDrive)
            .Select(edge => (graph.Source(edge), graph.Target(edge), (float)(UnitsPerSecond * Seconds(edge))));
        return new(Graph.Measured(graph.Graph.Count, edges), isSlot, own.IsLoaded);
    }
}
