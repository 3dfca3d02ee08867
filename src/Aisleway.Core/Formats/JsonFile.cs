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

    /// <summary>An object's values by the known key that each stands for, in any case or spacing. Nulls are left out.</summary>
    public static Dictionary<string, JsonElement> Fields(JsonElement json, string[] known, string? fileName)
    {
        Dictionary<string, JsonElement> fields = [];
        foreach (var field in json.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null))
        {
            string key = Array.Find(known, name => Spelling.Key(name) == Spelling.Key(field.Name))
                ?? throw new InputException(
                    $"the key '{Quote.Shorten(field.Name)}' is unknown{Spelling.Suggestion(field.Name, known)}", fileName);
            if (!fields.TryAdd(key, field.Value)) throw new InputException($"the key '{key}' appears twice", fileName);
        }
        return fields;
    }
}
