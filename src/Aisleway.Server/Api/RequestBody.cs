using System.Text.Json;
using Aisleway.Server.Common;

namespace Aisleway.Server.Api;

internal static class RequestBody
{
    /// <summary>Reads a body as JSON whatever its stated type, and says what is wrong with it in the sender's terms.</summary>
    public static async Task<T> Body<T>(this HttpRequest request, string example)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(request.Body, ServerJson.Options) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException($"{CauseOf(error)}; a body looks like {example}");
        }
    }

    /// <summary>Describes a body that <see cref="Body"/> reads.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", "*/*").ProducesProblem(StatusCodes.Status400BadRequest);

    private static string CauseOf(JsonException error)
    {
        if (error.InnerException is JsonException) return $"the body is not valid JSON, at line {error.LineNumber + 1}";
        if (error.Message.Contains("could not be mapped", StringComparison.Ordinal)) return $"{error.Path} is no known key";
        if (error.Message.Contains("missing required", StringComparison.Ordinal))
            return $"{error.Path} lacks {error.Message.Split(": ")[^1].TrimEnd('.')}";
        return $"{error.Path ?? "$"} has the wrong kind of value";
    }
}
