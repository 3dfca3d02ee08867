using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>Decides which robot serves which demand, and at which station. It sees only its <see cref="DispatchView"/>.</summary>
internal interface IDispatchPolicy
{
    /// <summary>Whether it may act later on what it leaves now, and so must be asked even when nothing has changed.</summary>
    bool MayDefer => false;

    void Dispatch(Tick now, IDecisions decisions);
}

/// <summary>Takes a dispatcher's decisions. Each shows in the view at once, so the next can build on it.</summary>
internal interface IDecisions
{
    /// <summary>Sends an idle robot for an unclaimed shelf.</summary>
    void StartTrip(int robot, Demand demand, int station);

    /// <summary>Has a trip also serve another demand that waits for its shelf.</summary>
    void AddStop(Trip trip, Demand demand, int station);

    /// <summary>Passes a trip that has not lifted its shelf to an idle robot.</summary>
    void HandOver(Trip trip, int robot);
}
