using System.Text.Json;
using Aisleway.Formats;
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
            string key = error.Path?.Split('.')[^1] is { } last && last != "$" ? $"'{last}'" : "something";
            throw new RefusalException(StatusCodes.Status400BadRequest, $"{CauseOf(error)}; a body looks like {example}")
            {
                Cause = $"{key} is missing, or has a value that cannot be used",
            };
        }
    }

    /// <summary>The same for a list of tasks, orders or receipts.</summary>
    public static async Task<T[]> Batch<T>(this HttpRequest request, string example) => Array.ConvertAll(
        await request.Body<T?[]>($"[{example}]"), entry => entry ?? throw new InputException("an entry of the list is null"));

    /// <summary>The same for a body that may be left out. One that is sent in chunks has no length.</summary>
    public static async Task<T?> OptionalBody<T>(this HttpRequest request, string example) =>
        request.ContentLength > 0 || request.Headers.TransferEncoding.Count > 0 ? await request.Body<T>(example) : default;

    /// <summary>Reads a file that is the whole body, or the one file of a form.</summary>
    public static async Task<TextFile> Upload(this HttpRequest request)
    {
        using var bytes = new MemoryStream();
        await using (var body = await UploadOf(request)) await body.CopyToAsync(bytes);
        var file = TextFile.Decode(null, bytes.ToArray());
        if (file.Lines().Count() == 1 && request.HasFormContentType)
            throw new InputException("the file has only one line; curl keeps line ends with --data-binary, and not with -d");
        return file;
    }

    /// <summary>Describes a body that <see cref="Body"/> reads.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", "*/*").ProducesProblem(StatusCodes.Status400BadRequest);

    private static async Task<Stream> UploadOf(HttpRequest request)
    {
        if (request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) != true) return request.Body;
        try
        {
            return (await request.ReadFormAsync()).Files is [var only]
                ? only.OpenReadStream()
                : throw new InputException("send one file");
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new InputException($"the form cannot be read: {error.Message}");
        }
    }

    private static string CauseOf(JsonException error)
    {
        if (error.InnerException is JsonException) return $"the body is not valid JSON, at line {error.LineNumber + 1}";
        if (error.Message.Contains("could not be mapped", StringComparison.Ordinal)) return $"{error.Path} is no known key";
        if (error.Message.Contains("missing required", StringComparison.Ordinal))
            return $"{error.Path} lacks {error.Message.Split(": ")[^1].TrimEnd('.')}";
        return $"{error.Path ?? "$"} has the wrong kind of value";
    }
}
