using System.Text.Json;
using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>An object's values by the known key that each stands for, in any case or spacing. Nulls are left out.</summary>
internal sealed class JsonFields
{
    private readonly string? _fileName;

    /// <summary>An unknown key is refused. If others are allowed, that is only when it looks like a typo of a known one.</summary>
    public JsonFields(JsonElement json, string[] known, string? fileName, bool allowsOthers = false)
    {
        _fileName = fileName;
        if (json.ValueKind != JsonValueKind.Object)
            throw Refuse($"expected an object with keys such as '{known[0]}', not {Quote.Shorten(json.GetRawText())}");
        foreach (var field in json.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null))
        {
            string typed = Spelling.Key(field.Name);
            if (Array.Find(known, name => Spelling.Key(name) == typed) is { } key)
            {
                if (!Values.TryAdd(key, field.Value)) throw Refuse($"the key '{key}' appears twice");
            }
            else if (!allowsOthers || known.Any(name => Spelling.IsTypoOf(field.Name, name)))
            {
                throw Refuse($"the key '{Quote.Shorten(field.Name)}' is unknown{Spelling.Suggestion(field.Name, known)}");
            }
        }
    }

    public Dictionary<string, JsonElement> Values { get; } = [];

    /// <summary>Reads a file in one of our own formats, which name themselves and their version.</summary>
    public static JsonFields OfFormat(TextFile file, string kind, int version, string[] known, bool allowsOthers = false)
    {
        var json = JsonFile.Object(file);
        var label = new JsonFields(json, ["format", "version"], file.Name, allowsOthers: true);
        if (label.Text("format", "") != $"aisleway-{kind}")
            throw file.Refuse($"a {kind} file has \"format\":\"aisleway-{kind}\" and \"version\":{version}");
        return label.Text("version", "missing") is var given && Numbers.Whole(given) == version
            ? new(json, [.. known, "format", "version"], file.Name, allowsOthers)
            : throw file.Refuse($"the {kind}'s version is {Quote.Shorten(given)}; this program reads version {version}");
    }

    /// <summary>A value as text. Without a usual value, the key must be there.</summary>
    public string Text(string key, string? usual = null) => Values.GetValueOrDefault(key) switch
    {
        { ValueKind: JsonValueKind.Undefined } => usual ?? throw Refuse($"the key '{key}' is missing"),
        { ValueKind: JsonValueKind.Object or JsonValueKind.Array } => throw Refuse($"'{key}' must be a single value"),
        var value => value.ToString().Trim(),
    };

    public double Number(string key, double usual, double least, double most)
    {
        if (!Values.ContainsKey(key)) return usual;
        if (Numbers.Real(Text(key)) is { } number && number >= least && number <= most) return number;
        throw Refuse($"'{key}' must be a number from {least} to {most}");
    }

    public long Whole(string key, long? usual, long least, long most)
    {
        if (usual is { } value && !Values.ContainsKey(key)) return value;
        if (Numbers.Whole(Text(key)) is { } number && number >= least && number <= most) return number;
        throw Refuse($"'{key}' must be a whole number from {least} to {most}");
    }

    public IEnumerable<JsonElement> List(string key) =>
        Values.GetValueOrDefault(key) is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() > 0
            ? list.EnumerateArray()
            : throw Refuse($"'{key}' must be a list that is not empty");

    private InputException Refuse(string cause) => new(cause, _fileName);
}
