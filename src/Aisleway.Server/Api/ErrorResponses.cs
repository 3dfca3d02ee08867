using System.Reflection;
using Aisleway.Common;
using Aisleway.Formats;
using Aisleway.Server.Common;

namespace Aisleway.Server.Api;

/// <summary>Turns every refusal into problem details.</summary>
internal static class ErrorResponses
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
                BadHttpRequestException bad => (bad.StatusCode, error.Message),
                IOException => (StatusCodes.Status507InsufficientStorage, $"nothing can be stored: {error.Message}"),
                _ => (StatusCodes.Status500InternalServerError, $"{error.GetType().Name}: {error.Message}"),
            };
            await Write(context, status, cause);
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

    private static Task Write(HttpContext context, int status, string cause) =>
        Results.Problem(cause, statusCode: status).ExecuteAsync(context);
}
