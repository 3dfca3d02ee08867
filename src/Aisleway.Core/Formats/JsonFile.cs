using System.Text.Json;

namespace Aisleway.Formats;

/// <summary>JSON as people write it, with comments and trailing commas.</summary>
internal static class JsonFile
{
    public static JsonElement Object(TextFile file)
    {
        try
        {
            var json = JsonElement.Parse(
                file.Text, new() { AllowTrailingCommas = true, CommentHandling =
                    JsonCommentHandling.Skip, AllowDuplicateProperties = false });
            return json.ValueKind == JsonValueKind.Object ? json : throw file.Refuse("the file must hold one JSON object");
        }
        catch (JsonException error)
        {
            throw file.Refuse($"this is not valid JSON: {error.Message.Split(" LineNumber")[0]}", (int?)error.LineNumber + 1);
        }
    }
}
