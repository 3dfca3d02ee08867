using System.Text.Json;
using Aisleway.Checking;
using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>A value in the header of a trace or a timeline. One that is not of the form asked for is refused by its path.</summary>
internal sealed class HeaderValue(
    JsonElement json, Func<string, InputException> refuse, HeaderValue? parent = null, object? key = null)
{
    public JsonElement Json => json;

    public bool IsGiven => json.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    private string Path => key switch
    {
        int index => $"{parent!.Path}[{index}]",
        string name => $"{parent!.Path}.{Quote.Shorten(name)}".TrimStart('.'),
        _ => "",
    };

    public HeaderValue this[string name] => new(TripEvent.ValueOf(json, name), refuse, this, name);

    public HeaderValue Required(string form) => IsGiven ? this : throw Refuse(form);

    /// <summary>A name, which other programs may write as a number.</summary>
    public string Name() => Required("a name").Json.ToString();

    public bool Flag(bool usual = false) => !IsGiven ? usual
        : json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean()
        : throw Refuse("true or false");

    public double Positive() => TripEvent.NumberOf(json) is > 0 and var number ? number : throw Refuse("a number above 0");

    public double Number(double usual = 0, double most = double.MaxValue) => !IsGiven ? usual
        : TripEvent.NumberOf(json) is >= 0 and var number && number <= most ? number
        : throw Refuse(most < double.MaxValue ? $"a number from 0 to {most}" : "a number from 0");

    public int? Whole() => !IsGiven ? null
        : TripEvent.Whole(TripEvent.NumberOf(json)) is >= 0 and var whole ? whole
        : throw Refuse("a whole number from 0");

    /// <summary>None, if it is not given.</summary>
    public HeaderValue[] Items(string form = "a list") => !IsGiven ? []
        : json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray().Select((item, index) => Child(item, index))]
        : throw Refuse(form);

    public (HeaderValue First, HeaderValue Second) Pair(string form) =>
        Items(form) is [var first, var second] ? (first, second) : throw Refuse(form);

    /// <summary>None, if it is not given.</summary>
    public Dictionary<string, HeaderValue> Fields(string form)
    {
        Dictionary<string, HeaderValue> fields = [];
        if (!IsGiven) return fields;
        if (json.ValueKind != JsonValueKind.Object) throw Refuse($"an object with {form}");
        foreach (var field in json.EnumerateObject())
        {
            if (!fields.TryAdd(field.Name, Child(field.Value, field.Name))) throw this[field.Name].Fault("is listed twice");
        }
        return fields;
    }

    public InputException Refuse(string form) => IsGiven ? Fault($"must be {form}") : refuse($"the header needs '{Path}', {form}");

    public InputException Fault(string objection) => refuse($"the header's '{Path}' {objection}");

    private HeaderValue Child(JsonElement value, object step) => new(value, refuse, this, step);
}
