using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Server.Running;

/// <summary>A robot that has broken down or been stopped, the last step in which it cannot move, and the present step.</summary>
internal sealed record Stoppage(string Robot, int Until, int Now)
{
    /// <summary>When that last step is, where people go by the time.</summary>
    public double? UntilSeconds { get; init; }

    public string ExpectedEnd => Until switch
    {
        FaultSchedule.ForGood => "",
        _ when Until <= Now + 1 => ", and goes on after the next step",
        _ when UntilSeconds is { } seconds => $", until second {seconds:0}",
        _ => $", until step {Until}",
    };

    public static IEnumerable<Stoppage> AllIn(Fleet fleet)
    {
        int[] until = fleet.Warehouse.Breakdowns.Schedule.Until;
        // A real robot that needs a person is down too, but has no fault. A moving robot has its fault before it is down.
        bool HasFault(int robot) =>
            until[robot] > fleet.Now || (!fleet.Options.DrivesRobots && fleet.Warehouse.Robots.Is(robot, Absence.Down));
        return Enumerable.Range(0, until.Length).Where(HasFault)
            .Select(robot => new Stoppage(fleet.Robots[robot].Id, until[robot], fleet.Now));
    }
}
