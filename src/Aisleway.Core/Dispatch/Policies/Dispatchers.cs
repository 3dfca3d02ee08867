namespace Aisleway.Dispatch.Policies;

/// <summary>The built-in dispatchers, by the names that <c>--dispatch</c> takes.</summary>
internal static class Dispatchers
{
    public static IReadOnlyDictionary<string, Func<DispatchView, IDispatchPolicy>> ByName { get; } =
        new Dictionary<string, Func<DispatchView, IDispatchPolicy>>(StringComparer.OrdinalIgnoreCase)
        {
            ["auto"] = view => new AutoDispatcher(view),
            ["nearest"] = view => new NearestDispatcher(view),
            ["hungarian"] = view => new HungarianDispatcher(view),
        };
}
