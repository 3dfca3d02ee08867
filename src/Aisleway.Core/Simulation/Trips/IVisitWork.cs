using Aisleway.Model;

namespace Aisleway.Simulation.Trips;

/// <summary>Carries out a visit's takes or stows, while its shelf stands at the station.</summary>
internal interface IVisitWork
{
    /// <summary>
    /// Settles what is to be done now that the shelf has arrived, and gives each handling its time, from an exact second in real
    /// time. Returns the steps for which the shelf must stay.
    /// </summary>
    double Begin(Demand visit, double? start, Tick now);

    /// <summary>The steps from some second until a station's picker has put the last units away.</summary>
    double WaitForPicker(int station, double? start);

    /// <summary>Does what is due. Returns whether the visit has nothing left.</summary>
    bool Advance(Demand visit, Tick now);

    void Finish(Demand visit);

    /// <summary>May call a shelf that has reached its last stop to one more station.</summary>
    void Extend(Trip trip);
}
