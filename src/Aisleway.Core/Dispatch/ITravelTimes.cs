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
internal sealed class TravelOverCells(Roadmap roadmap, bool[] isSlot, Kinematics scale) : ITravelTimes
{
    public float Drive(RobotSpec type, bool isLoaded, Way way)
    {
        var (start, end) = (roadmap.SpotOf(way.From), roadmap.SpotOf(way.To));
        int runs = way.Moves > start.ManhattanTo(end) ? 3 : start.X == end.X || start.Y == end.Y ? 1 : 2;
        // A loaded robot has to get out of its slot into the aisle, or back.
        if (isLoaded && (isSlot[way.From] || isSlot[way.To])) runs++;
        var times = new DriveTimes(type.LimitsWhen(isLoaded), scale.CellSize);
        return (float)Math.Min(times.Runs(way.Moves * scale.CellSize, runs) / scale.StepTime, Limits.Release);
    }
}

/// <summary>Follows a site's quickest route, with its speed limits and rides, and adds the stops of a usual drive.</summary>
internal sealed class TravelOverTracks(Site site, bool[] isSlot, Func<RobotSpec, TrackSpeeds> speedsOf, double stepTime)
    : ITravelTimes
{
    // The tables hold whole numbers, so they count tenths of a second.
    private const double UnitsPerSecond = 10;
    private const int UsualRuns = 2;

    private readonly Dictionary<(string Type, bool IsLoaded), RouteTables> _tables = [];

    public float Drive(RobotSpec type, bool isLoaded, Way way)
    {
        if (way.From == way.To) return 0;
        if (!_tables.TryGetValue((type.Name, isLoaded), out var tables))
            _tables[(type.Name, isLoaded)] = tables = Measure(type, isLoaded);
        int units = tables.Between(way.From, way.To);
        var (speed, acceleration, turnRate) = type.LimitsWhen(isLoaded);
        double seconds = units / UnitsPerSecond + UsualRuns * (speed / acceleration + 90 / turnRate);
        return units < Graph.Unreachable ? (float)Math.Min(seconds / stepTime, Limits.Release) : float.PositiveInfinity;
    }

    private RouteTables Measure(RobotSpec type, bool isLoaded)
    {
        var speeds = speedsOf(type).ByEdge;
        var ways = site.Tracks.Ways(isLoaded, edge => UnitsPerSecond * site.Tracks.Metres(edge) / speeds[edge].TopSpeed);
        return new(ways, isSlot, isLoaded);
    }
}
