using Aisleway.Floors.Graphs;

namespace Aisleway.Traffic.Steps.Reservations;

/// <summary>Where a plan has a robot at one time.</summary>
/// <param name="Pose">The cell it is on, and its heading.</param>
/// <param name="Hold">Steps for which it must still stand there.</param>
/// <param name="Leg">The leg that it drives next.</param>
/// <param name="Loss">What the step to here lost against the best route on an empty floor.</param>
internal readonly record struct Stop(int Pose, ushort Hold, byte Leg, byte Loss)
{
    public int Cell => Poses.CellOf(Pose);

    /// <summary>A stop on the first leg, with no hold and no loss.</summary>
    public static Stop At(int pose) => new(pose, 0, 0, 0);
}
