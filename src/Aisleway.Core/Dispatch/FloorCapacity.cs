using Aisleway.Topology;

namespace Aisleway.Dispatch;

/// <summary>How fast robots can follow one another at stations and chargers, and so how many a floor has work for.</summary>
internal sealed class FloorCapacity(DeadEnds deadEnds, int[] stations, int aisles, bool isTurning)
{
    /// <summary>On open floor robots change places in a step at best, and in practice need a little more.</summary>
    public const float LeastChangeover = 1.5f;

    /// <summary>The fetch, turns and traffic make a trip about this many times as long as its loaded moves.</summary>
    public const float TripStretch = 1.5f;

    // Beyond a few robots and this share of the aisles, one more holds the others up by as much as it gets done.
    private const float RobotsOnAnyFloor = 4, DensestTraffic = 0.3f;

    public DeadEnds DeadEnds => deadEnds;

    /// <summary>The steps that it takes to face the other way.</summary>
    public int AboutTurn => isTurning ? 2 : 0;

    /// <summary>The robots that chargers can keep going for good: one on each, and as many as drain what that gains.</summary>
    public static float RobotsChargedBy(int chargers, Battery battery) =>
        chargers * (1 + (float)battery.Charge / battery.LoadedMove);

    /// <summary>The steps between two robots' stays at a goal. In a dead end one drives out before the other drives in.</summary>
    public float ChangeoverAt(int goal) =>
        LeastChangeover + (deadEnds.EndingAt(goal) is { } deadEnd ? AboutTurn + 2 * deadEnd.Depth : 0);

    /// <summary>The robots that keep every station busy with one more standing ready, if the aisles hold so many.</summary>
    public float RobotsFor(float roundTrip, Func<int, float> pickTimeAt)
    {
        float robots = 0;
        foreach (int station in stations)
        {
            float pickTime = pickTimeAt(station);
            robots += (TripStretch * roundTrip + pickTime) / (ChangeoverAt(station) + pickTime) + 1;
        }
        return Math.Min(robots, RobotsOnAnyFloor + DensestTraffic * aisles);
    }
}
