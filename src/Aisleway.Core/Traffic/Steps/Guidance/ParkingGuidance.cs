using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.Guidance;

/// <summary>Keeps unloaded robots to the aisles when many slots have a robot parked in them.</summary>
internal static class ParkingGuidance
{
    // In steps: what it costs both robots when one pushes another out of a slot.
    private const float PushCost = 4;

    /// <summary>Makes each move into a slot dearer, by the chance that a robot is parked there.</summary>
    public static byte[] AddTo(byte[] moveCosts, TrafficMap roads, int robots)
    {
        int parked = roads.ParkedOf(robots);
        if (parked == 0) return moveCosts;
        float chance = Math.Min(1, (float)parked / Math.Max(1, roads.ShelfHomes.AsSpan().Count(true)));
        int surcharge = (int)(chance * PushCost * Route.StepCost);
        byte[] costs = [.. moveCosts];
        for (int cell = 0; cell < roads.Grid.Count; cell++)
        {
            foreach (int direction in roads.Grid.Exits[cell])
            {
                ref byte cost = ref costs[cell * 4 + direction];
                if (roads.ShelfHomes[roads.Grid.Neighbour(cell, direction)]) cost = byte.CreateSaturating(cost + surcharge);
            }
        }
        return costs;
    }
}
