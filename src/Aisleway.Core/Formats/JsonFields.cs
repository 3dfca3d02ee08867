using System.Text.Json;

namespace Aisleway.Formats;

/// <summary>An object's values by the known key that each stands for, in any case or spacing. Nulls are left out.</summary>
internal sealed class JsonFields
{
    private readonly string? _fileName;

    public JsonFields(JsonElement json, string[] known, string? fileName)
    {
        _fileName = fileName;
        if (json.ValueKind != JsonValueKind.Object) throw Refuse($"expected an object with keys such as '{known[0]}', not {Quote.Shorten(json.GetRawText())}");
        foreach (var field in json.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null))
        {
            string key = Array.Find(known, name => Spelling.Key(name) == Spelling.Key(field.Name))
                ?? throw Refuse($"the key '{Quote.Shorten(field.Name)}' is unknown{Spelling.Suggestion(field.Name, known)}");
            if (!Values.TryAdd(key, field.Value)) throw Refuse($"the key '{key}' appears twice");
        }
    }

    public Dictionary<string, JsonElement> Values { get; } = [];

    public string Text(string key, string usual) => !Values.TryGetValue(key, out var value) ? usual
        : value.ValueKind is JsonValueKind.Object or JsonValueKind.Array ? throw Refuse($"'{key}' must be a single value")
        : value.ToString();

    public double Number(string key, double usual, double least, double most) => !Values.ContainsKey(key) ? usual
        : Numbers.Real(Text(key, "")) is { } number && number >= least && number <= most ? number
        : throw Refuse($"'{key}' must be a number from {least} to {most}");

    public IEnumerable<JsonElement> List(string key) =>
        Values.GetValueOrDefault(key) is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() > 0
            ? list.EnumerateArray()
            : throw Refuse($"'{key}' must be a list that is not empty");

    private InputException Refuse(string cause) => new(cause, _fileName);
}
