using Aisleway.Topology;

namespace Aisleway.Dispatch;

/// <summary>Prices the stations by their queues, and holds work back from those that are full.</summary>
internal sealed class StationLoads(Desk desk)
{
    // The detour, in steps, worth making for a station whose backlog fills all the time left.
    private const float BacklogPull = 20;

    // Robots further from a station than this say little about the queue that another will find there.
    private const float QueueRange = 20;

    // Robots change places at a station in a step at best, and in practice need a little more.
    private const float ChangeoverTime = 1.5f;

    private float _typicalDrive, _horizon = 1;

    public void Update(float horizon)
    {
        _horizon = horizon;
        if (desk.WaitingCount > 0) _typicalDrive = (float)desk.WaitingTrips / desk.WaitingCount / 2;
    }

    public bool IsFull(int station) => desk.Inbound[station] >= Capacity(station) || desk.Access?.IsShut(station) == true;

    public bool AreAllFull()
    {
        foreach (int station in desk.Geography.Stations)
            if (!IsFull(station)) return false;
        return true;
    }

    /// <summary>What, in steps, speaks against sending a station one more shelf now. A long backlog speaks for it.</summary>
    public float Price(int station) =>
        desk.Inbound[station] * ServiceTime(station) * Math.Min(1, QueueRange / (_typicalDrive + 1))
        - BacklogPull * Math.Min(1, desk.StationBacklog[station] * ServiceTime(station) / _horizon);

    /// <summary>The station at which a shelf's round trip and wait should be shortest.</summary>
    public int Choose(Job job) => job.NamesStation
        ? job.Station
        : desk.Geography.Stations[Cheapest.Of(
            desk.Geography.Stations.Length, new StationsFor(this, desk.Geography, job.Shelf))
                ?? Array.IndexOf(desk.Geography.Stations, job.Station)];

    private float ServiceTime(int station) => ChangeoverTime
        + (desk.Inbound[station] > 0
            ? (float)desk.InboundPicks[station] / desk.Inbound[station]
            : desk.Pickers.Expected(null, station));

    // Enough robots on the way to keep a station busy, and a short queue besides.
    private int Capacity(int station) => (int)(1.2f * _typicalDrive / ServiceTime(station) + 3);

    private bool IsOpen(int shelf, int station) => desk.Access?.Serves(shelf, station) != false;

    // Robots beyond a station's capacity count for more, as they also get in the others' way.
    private float Wait(int station) =>
        (desk.Inbound[station] + 2 * Math.Max(0, desk.Inbound[station] - Capacity(station))) * ServiceTime(station)
        + (desk.Pickers.Expected(null, station) - desk.Pickers.Least);

    private readonly record struct StationsFor(StationLoads Loads, Geography Geography, int Shelf) : ICandidates
    {
        public float LeastCost(int index) =>
            2 * Geography.Grid.Manhattan(Shelf, Geography.Stations[index]) + Loads.Wait(Geography.Stations[index]);

        public float Cost(int index) => Geography.RoundTrip(Shelf, Geography.Stations[index]) is var trip and < Graph.Unreachable
            && Loads.IsOpen(Shelf, Geography.Stations[index])
            ? trip + Loads.Wait(Geography.Stations[index])
            : float.PositiveInfinity;
    }
}
