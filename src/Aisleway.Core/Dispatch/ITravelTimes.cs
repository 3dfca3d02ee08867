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
