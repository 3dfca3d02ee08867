using Aisleway.Model;

namespace Aisleway.Simulation.State;

/// <summary>Carries out a visit's takes or stows, while its shelf stands at the station.</summary>
internal interface IVisitWork
{
    /// <summary>Settles what is to be done now that the shelf has arrived, and in which order. Returns the steps for it.</summary>
    int Prepare(Demand visit);

    /// <summary>Gives each handling its time, in a stay that began in this step, at an exact second in real time.</summary>
    void Begin(Demand visit, double? start, int now);

    /// <summary>Does what is due. Returns whether the visit has nothing left.</summary>
    bool Advance(Demand visit, int now);

    void Finish(Demand visit);
}
