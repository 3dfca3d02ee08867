using System.Reflection;
using System.Text.RegularExpressions;
using Aisleway.Common;
using Aisleway.Formats;
using Aisleway.Server.Common;

namespace Aisleway.Server.Api;

/// <summary>Turns every refusal into problem details.</summary>
internal static partial class ErrorResponses
{
    public static async Task Answer(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is not { HasStarted: false, StatusCode: >= 400 and var status }) return;
            var request = context.Request;
            await Write(context, status, $"there is no {request.Method} {request.Path}; /openapi.json lists the routes");
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, cause) = error switch
            {
                RefusalException refusal => (refusal.Status, error.Message),
                InputException => (StatusCodes.Status400BadRequest, error.Message),
                BadHttpRequestException bad => (bad.StatusCode, CauseOf(bad)),
                IOException => (StatusCodes.Status507InsufficientStorage, $"nothing can be stored: {error.Message}"),
                _ => (StatusCodes.Status500InternalServerError, $"the server has met a fault of its own: {error.Message}"),
            };
            await Write(context, status, cause, (error as RefusalException)?.Cause);
        }
    }

    /// <summary>A mistyped filter would otherwise be dropped in silence. Clients add the key _ to get past caches.</summary>
    public static Task RefuseUnknownQuery(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        if (request.Query.Count == 0 || !request.Path.StartsWithSegments("/api")) return next(context);
        if (context.GetEndpoint()?.Metadata.GetMetadata<MethodInfo>() is not { } handler) return next(context);
        string[] known = [.. handler.GetParameters()
            .Where(parameter => parameter.ParameterType.IsValueType || parameter.ParameterType == typeof(string))
            .Select(parameter => parameter.Name!).Except(request.RouteValues.Keys)];
        string? stray = request.Query.Keys.Except(known.Append("_"), StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        if (stray is null) return next(context);
        throw new InputException($"this route takes no '{Quote.Shorten(stray)}' in its query{Spelling.Suggestion(stray, known)}");
    }

    private static string CauseOf(BadHttpRequestException bad)
    {
        if (bad.StatusCode == StatusCodes.Status413PayloadTooLarge)
            return $"what was sent is over the limit of {ServerLimits.BodyBytes >> 20} MB";
        if (Parameter().Match(bad.Message) is not { Success: true, Groups: var parts }) return bad.Message;
        return parts["value"].Success
            ? $"'{Quote.Shorten(parts["value"].Value)}' will not do for '{parts["name"]}'"
            : $"'{parts["name"]}' is missing";
    }

    /// <summary>The detail is for programmers. Where people need other words, those are the cause.</summary>
    private static Task Write(HttpContext context, int status, string detail, string? cause = null) =>
        Results.Problem(detail, statusCode: status, extensions: cause is null ? null : [new("cause", cause)]).ExecuteAsync(context);

    [GeneratedRegex("""parameter "\S+ (?<name>\w+)"( from "(?<value>.*)")?""")]
    private static partial Regex Parameter();
}
