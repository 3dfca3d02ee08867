using Aisleway.Model;

namespace Aisleway.Simulation.Trips;

/// <summary>Carries out a visit's takes or stows, while its shelf stands at the station.</summary>
internal interface IVisitWork
{
    /// <summary>Settles what is to be done now that the shelf has arrived, and in which order. Returns the steps for it.</summary>
    double Prepare(Demand visit);

    /// <summary>Gives each handling its time, in a stay that began in this step, at an exact second in real time.</summary>
    void Begin(Demand visit, double? start, Tick now);

    /// <summary>Does what is due. Returns whether the visit has nothing left.</summary>
    bool Advance(Demand visit, Tick now);

    void Finish(Demand visit);

    /// <summary>May call a shelf that has reached its last stop to one more station.</summary>
    void Extend(Trip trip);
}
