using Aisleway.Dispatch.Orders;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Shares the visits among the stations. One that is passed over gains ever more pull. Without that, its slots fill with orders
/// that no shelf is worth fetching for, and its picker stands idle while robots queue at the others.
/// </summary>
internal sealed class StationShares(StationPlan[] stations)
{
    // What a visit that is owed adds to the logarithm of a station's pull, and the bounds of that.
    private const float PullPerVisit = 0.12f, LeastPull = -1, MostPull = 2;

    // This share of what is owed is forgotten in each round of the stations.
    private const float Fading = 0.05f;

    private readonly Dictionary<StationPlan, float> _owed = stations.ToDictionary(plan => plan, _ => 0f);

    /// <summary>The factor by which a visit to a station counts for more.</summary>
    public float PullOf(StationPlan plan) => MathF.Exp(Math.Clamp(PullPerVisit * _owed[plan], LeastPull, MostPull));

    public void NoteCall(StationPlan called)
    {
        foreach (var plan in stations) _owed[plan] += (1 - Fading * _owed[plan]) / stations.Length;
        _owed[called]--;
    }
}
