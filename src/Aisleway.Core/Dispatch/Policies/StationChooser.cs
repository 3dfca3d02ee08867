using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>Prices the stations by their queues, picks one for a demand, and holds work back from those that are full.</summary>
internal sealed class StationChooser(DispatchView view)
{
    // The detour, in steps, worth making for a station whose backlog fills all the time left.
    private const float BacklogPull = 20;

    // Robots further from a station than this say little about the queue that another will find there.
    private const float QueueRange = 20;

    // A station takes enough robots on the way to keep it busy, with a margin for traffic, and a short queue besides.
    private const float TrafficStretch = 1.2f, ShortQueue = 3;

    // Robots beyond that count this many times over again, as they also get in the others' way.
    private const int ExcessWeight = 2;

    private readonly TravelDistances _travel = view.Travel;
    private float _typicalDrive, _stepsLeft = 1;

    public void Update()
    {
        _stepsLeft = view.StepsLeft;
        _typicalDrive = view.MeanDrive ?? _typicalDrive;
    }

    public bool IsFull(int station) => view.StopsAt(station) >= Capacity(station) || view.Rules.IsShut(station);

    public bool AreAllFull()
    {
        foreach (int station in _travel.Stations)
            if (!IsFull(station)) return false;
        return true;
    }

    /// <summary>What, in steps, speaks against sending a station one more shelf now. A long backlog speaks for it.</summary>
    public float Price(int station) =>
        view.StopsAt(station) * view.ServiceTime(station) * Math.Min(1, QueueRange / (_typicalDrive + 1))
        - BacklogPull * Math.Min(1, view.WaitingFor(station) * view.ServiceTime(station) / _stepsLeft);

    /// <summary>The station at which a shelf's round trip and wait should be shortest.</summary>
    public int Choose(Demand demand)
    {
        if (demand.NamesStation) return demand.Station;
        int? best = CheapestCandidate.Of(_travel.Stations.Length, new StationsFor(this, demand.Shelf.Slot));
        return best is { } index ? _travel.Stations[index] : demand.Station;
    }

    private int Capacity(int station) =>
        (int)(TrafficStretch * (view.Durations.Fetch + _typicalDrive) / view.ServiceTime(station) + ShortQueue);

    private float Wait(int station)
    {
        int stops = view.StopsAt(station), excess = Math.Max(0, stops - Capacity(station));
        float slowness = view.PickTimes.Expected(station) - view.PickTimes.Least;
        return (stops + ExcessWeight * excess) * view.ServiceTime(station) + slowness;
    }

    private float LeastCost(int slot, int station) => 2 * view.Durations.PerMove * _travel.Manhattan(slot, station) + Wait(station);

    private float Cost(int slot, int station)
    {
        int roundTrip = _travel.RoundTrip(slot, station);
        bool isOpen = roundTrip < Graph.Unreachable && view.Rules.Serves(slot, station) && view.Shifts.TakesWork(station, 0);
        return isOpen ? view.Durations.RoundTrip(slot, station, roundTrip) + Wait(station) : float.PositiveInfinity;
    }

    private readonly record struct StationsFor(StationChooser Chooser, int Slot) : ICandidates
    {
        public float LeastCost(int index) => Chooser.LeastCost(Slot, Chooser._travel.Stations[index]);

        public float Cost(int index) => Chooser.Cost(Slot, Chooser._travel.Stations[index]);
    }
}
