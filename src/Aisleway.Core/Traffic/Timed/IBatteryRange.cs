namespace Aisleway.Traffic.Timed;

/// <summary>What a path takes out of a battery.</summary>
/// <param name="EmptyMoves">Its moves, and any turns that count, without a load.</param>
/// <param name="LoadedMoves">Those with one.</param>
/// <param name="End">The pose in which it ends.</param>
/// <param name="EndsLoaded">Whether the robot has a load there.</param>
internal readonly record struct Haul(double EmptyMoves, double LoadedMoves, int End, bool EndsLoaded);

/// <summary>Says which paths the batteries allow. No other is booked, so no robot runs flat.</summary>
internal interface IBatteryRange
{
    bool IsCharger(int vertex);

    /// <summary>Whether a robot could still reach a charger after a path, and if asked with its reserve for giving way.</summary>
    bool Affords(int robot, Haul haul, bool keepsReserve);

    /// <summary>Whether it could, were that path its best way to a charger but for one edge. A quick test for a search.</summary>
    bool AffordsDetour(int robot, int from, int to, double moves, bool keepsReserve);
}
