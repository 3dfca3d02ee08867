using System.Text.Json;
using System.Text.RegularExpressions;

namespace Aisleway.Formats;

/// <summary>JSON as people write it, with comments and trailing commas.</summary>
internal static partial class JsonFile
{
    public static bool IsOne(TextFile file) => file.Text.AsSpan().TrimStart() is ['{' or '/', ..];

    public static JsonElement Object(TextFile file)
    {
        if (HasHalfCharacter(file.Text)) throw file.Refuse(@"a \u escape gives only half of a character");
        try
        {
            var json = JsonElement.Parse(
                file.Text,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false });
            return json.ValueKind == JsonValueKind.Object ? json : throw file.Refuse("the file must hold one JSON object");
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw file.Refuse(
                $"this is not valid JSON: {error.Message.Split(" LineNumber")[0]}", (int?)(error as JsonException)?.LineNumber + 1);
        }
    }

    /// <summary>The parser lets a lone surrogate pass, and throws only when its string is asked for.</summary>
    public static bool HasHalfCharacter(string json) =>
        json.Contains('\\') && Escape().Matches(json).Any(escape => escape.Groups["half"].Success);

    [GeneratedRegex(@"\\(?:ud[89ab]..\\ud[c-f]..|(?<half>ud[89a-f])|.)", RegexOptions.IgnoreCase)]
    private static partial Regex Escape();
}
