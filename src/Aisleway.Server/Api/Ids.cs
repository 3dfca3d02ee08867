using Microsoft.AspNetCore.Http.Features;

namespace Aisleway.Server.Api;

/// <summary>How many of the things sent were new, the ids of all, and what a file had that was passed over.</summary>
internal sealed record Added(int New, IEnumerable<string> Ids, List<string> Notes)
{
    public IResult ToResult() => Results.Json(this, statusCode: New > 0 ? 201 : 200);

    public static IResult One<T>(bool isNew, string path, string id, T stored) =>
        isNew ? Results.Created($"{path}/{Uri.EscapeDataString(id)}", stored) : Results.Ok(stored);
}

internal static class Ids
{
    public static string New(char kind) => $"{kind}-{Guid.NewGuid().ToString("N")[..12]}";

    /// <summary>A middleware. Routing leaves %2F undecoded, which would make "a/b" and "a%2Fb" one id.</summary>
    public static Task Decode(HttpContext context, RequestDelegate next)
    {
        var values = context.Request.RouteValues;
        string Sent() => context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/')[3];
        if (values.Count == 1 && values.First() is (var key, string routed) && routed.Contains('%', StringComparison.Ordinal))
            values[key] = Uri.UnescapeDataString(Sent());
        return next(context);
    }
}
