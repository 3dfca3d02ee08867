using System.Reflection;
using System.Text.Json;
using Aisleway.Common;
using Aisleway.Formats;

namespace Aisleway.Server.Api;

/// <summary>Turns every refusal into problem details.</summary>
internal static class Problems
{
    public static async Task Answer(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
                await Write(
                    context, status,
                    $"there is no {context.Request.Method} {context.Request.Path}; /openapi.json lists the routes");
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
        return request.Query.Keys.Except(known.Append("_"), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } stray
            ? throw new InputException(
                $"this route takes no '{Quote.Shorten(stray)}' in its query{Spelling.Suggestion(stray, known)}")
            : next(context);
    }

    /// <summary>Reads a body as JSON whatever its stated type, and says what is wrong with it in the sender's terms.</summary>
    public static async Task<T> Body<T>(this HttpRequest request, string example)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(request.Body, Wire.Json) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            string cause = error.InnerException is JsonException ? $"the body is not valid JSON, at line {error.LineNumber + 1}"
                : error.Message.Contains("could not be mapped", StringComparison.Ordinal) ? $"{error.Path} is no known key"
                : error.Message.Contains("missing required", StringComparison.Ordinal)
                    ? $"{error.Path} lacks {error.Message.Split(": ")[^1].TrimEnd('.')}"
                : $"{error.Path ?? "$"} has the wrong kind of value";
            throw new InputException($"{cause}; a body looks like {example}");
        }
    }

    /// <summary>Describes a body that <see cref="Body"/> reads.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", "*/*").ProducesProblem(StatusCodes.Status400BadRequest);

    private static Task Write(HttpContext context, int status, string cause) =>
        Results.Problem(cause, statusCode: status).ExecuteAsync(context);
}
