using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>Asks a user's <see cref="IDispatcher"/>, and checks its answer before any of it takes effect.</summary>
internal sealed class CustomDispatcher(DispatchView view, IDispatcher dispatcher) : IDispatchPolicy
{
    public bool MayDefer => true;

    /// <summary>What was wrong with an answer. The step goes on without it, so that the trace ends on a whole step.</summary>
    public PolicyException? Failure { get; private set; }

    public void Dispatch(Tick now, IDecisions decisions)
    {
        if (view.Offers.IsEmpty || Failure is not null) return;
        Demand[] waiting = [.. view.Offers.ToArray().Select(slot => view.ShelfIn(slot).Waiting[0]).Order(Demand.ByPriority)];
        try
        {
            // The dispatcher cannot see batteries or closed cells, so a pair that they rule out is no fault of its own.
            foreach (var (robot, demand) in Checked(dispatcher.Assign(RequestFor(now, waiting)), waiting))
                if (view.Rules.MayFetch(robot, demand)) decisions.StartTrip(robot, demand, demand.Station);
        }
        catch (PolicyException failure)
        {
            Failure = new($"the dispatcher failed in step {now.Number}: {failure.Message}");
        }
    }

    private DispatchRequest RequestFor(Tick now, Demand[] waiting) => new()
    {
        Step = now.Number,
        Idle = [.. view.IdleRobots.ToArray().Order().Select(Describe)],
        Waiting = Array.ConvertAll(waiting, Describe),
    };

    private IdleRobot Describe(int robot) => new() { Robot = robot, At = view.Travel.Roadmap.CellOf(view.PositionOf(robot)) };

    private WaitingTask Describe(Demand demand) => new()
    {
        Task = demand.Id,
        At = view.Travel.Roadmap.CellOf(demand.Shelf.Slot),
        Station = view.Travel.Roadmap.CellOf(demand.Station),
        Priority = demand.Priority == Demand.NoPriority ? null : (int)demand.Priority,
    };

    private List<(int Robot, Demand Demand)> Checked(IEnumerable<Assignment>? answer, Demand[] waiting)
    {
        var offered = waiting.ToDictionary(demand => demand.Id);
        HashSet<string> tasksGiven = [];
        HashSet<int> robotsUsed = [];
        List<(int, Demand)> pairs = [];
        foreach (var (task, robot) in answer ?? throw new PolicyException("its answer is null"))
        {
            if (task is null || !offered.TryGetValue(task, out var demand))
                throw new PolicyException(
                    $"it assigns the task '{Quote.Shorten(task ?? "")}', which is not among the waiting ones");
            if ((uint)robot >= view.RobotCount || !view.IsIdle(robot))
                throw new PolicyException($"it assigns robot {robot}, which is not among the idle ones");
            if (!tasksGiven.Add(task)) throw new PolicyException($"it assigns the task '{task}' twice");
            if (!robotsUsed.Add(robot)) throw new PolicyException($"it gives robot {robot} two tasks");
            pairs.Add((robot, demand));
        }
        return pairs;
    }
}
