using Aisleway.Dispatch;
using Aisleway.Model;

namespace Aisleway.Simulation.Phases;

/// <summary>Lets the dispatcher turn waiting demands into trips, if there is reason to think that it can.</summary>
internal sealed class DispatchTrips(
    IDispatchPolicy dispatcher, IDecisions decisions, Backlog backlog, RobotStates robots, WorkForecast forecast, IErrands errands)
    : IPhase
{
    public void Run(int now)
    {
        forecast.Update();
        if (!backlog.NeedsDispatch) return;
        Dispatch(now);
        if (backlog.Offers.Count > 0 && errands.OfferSpareRobots()) Dispatch(now);
        backlog.NeedsDispatch = dispatcher.MayDefer && backlog.Offers.Count > 0 && robots.Idle.Count > 0;
    }

    private void Dispatch(int now)
    {
        if (robots.Idle.Count == 0) return;
        dispatcher.Dispatch(now, decisions);
        forecast.Update();
    }
}
