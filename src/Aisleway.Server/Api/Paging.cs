using Aisleway.Common;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Api;

/// <summary>What the routes that list things have in common.</summary>
internal static class Paging
{
    /// <summary>The path of the request, with one key of its query changed.</summary>
    public static string With(this HttpRequest request, string key, long value) =>
        request.Path + QueryString.Create(request.Query.Where(pair => pair.Key != key)).Add(key, $"{value}");

    /// <summary>The path of the page after this one; null if this is not full.</summary>
    public static string? After<T>(this HttpRequest request, Page<T> page, int limit) =>
        page.Rows.Count < limit ? null : request.With("after", page.Last);

    public static int CheckLimit(int limit) =>
        limit is >= 1 and <= ServerLimits.Page
            ? limit
            : throw new InputException($"the limit must be from 1 to {ServerLimits.Page}, not {limit}");

    /// <summary>The states in a list with commas.</summary>
    public static Enum[] States<TState>(string? list)
        where TState : struct, Enum
    {
        var names = Enum.GetValues<TState>().Cast<Enum>().ToDictionary(ServerJson.Name);
        return [.. (list?.Split(',') ?? []).Select(name => names.TryGetValue(name, out var known)
            ? known
            : throw new InputException($"'{Quote.Shorten(name)}' is no state; they are {string.Join(", ", names.Keys)}"))];
    }
}
