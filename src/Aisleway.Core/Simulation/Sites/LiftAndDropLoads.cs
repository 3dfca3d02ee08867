using Aisleway.Dispatch.Sites;
using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

internal sealed class LiftAndDropLoads(
    TransportDispatcher dispatcher, SitePlanner planner, TransportWork work, RunClock clock, double liftTime) : IPhase
{
    private const double Instant = 1e-9;

    public void Run(int now)
    {
        for (int robot = 0; robot < work.Assigned.Length; robot++)
        {
            EndIfDue(robot, now);
            if (work.Ending[robot] is not null || !planner.IsAtGoal(robot)) continue;
            Begin(robot, work.Assigned[robot]!);
            EndIfDue(robot, now);
        }
    }

    private void Begin(int robot, Transport transport)
    {
        bool drops = work.IsLoaded[robot];
        double end = planner.BeginWork(robot, liftTime) + liftTime;
        work.Ending[robot] = new(drops ? TransportEventKind.Drop : TransportEventKind.Lift, end, transport, robot);
        work.IsLoaded[robot] = !drops;
        if (drops) work.Assigned[robot] = null;
        dispatcher.NoteLeft(drops ? transport.To : transport.From);
    }

    private void EndIfDue(int robot, int now)
    {
        if (work.Ending[robot] is not { } ending || ending.Seconds > clock.SecondsAt(now) + Instant) return;
        work.Events.Add(ending);
        work.Ending[robot] = null;
    }
}
