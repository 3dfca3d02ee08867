using System.Text;
using System.Text.Json;
using Aisleway.Checking;

namespace Aisleway.Formats;

/// <summary>Parses a timeline's frames. Their poses are nearly all of the file, so these are read without allocating.</summary>
internal sealed class TimelineFrameParser(Func<string, InputException> refuse)
{
    private const string PoseForm = "'at' must be a list with [x, y, heading] for each robot";

    private readonly TimelineFrame _frame = new();
    private byte[] _bytes = [];

    /// <summary>The frame is valid until the next call.</summary>
    /// <exception cref="JsonException">The line is not JSON.</exception>
    public TimelineFrame Parse(string line)
    {
        int most = Encoding.UTF8.GetMaxByteCount(line.Length);
        if (_bytes.Length < most) _bytes = new byte[2 * most];
        return Parse(_bytes.AsSpan(0, Encoding.UTF8.GetBytes(line, _bytes)));
    }

    private TimelineFrame Parse(ReadOnlySpan<byte> line)
    {
        _frame.Begin(double.NaN);
        var json = new Utf8JsonReader(line);
        Expect(ref json, JsonTokenType.StartObject, "the line is not a frame");
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (json.ValueTextEquals("at"u8)) ReadPoses(ref json);
            else if (json.ValueTextEquals("s"u8)) _frame.Seconds = ReadNumber(ref json, "'s' must be a number");
            else if (json.ValueTextEquals("events"u8)) ReadEvents(JsonElement.ParseValue(ref json));
            else if (json.ValueTextEquals("charges"u8)) ReadCharges(JsonElement.ParseValue(ref json));
            else json.Skip();
        }
        // Throws if anything follows the object.
        json.Read();
        return double.IsNaN(_frame.Seconds) ? throw refuse("the frame needs its time, 's'") : _frame;
    }

    private void ReadPoses(ref Utf8JsonReader json)
    {
        Expect(ref json, JsonTokenType.StartArray, PoseForm);
        while (json.Read() && json.TokenType == JsonTokenType.StartArray)
        {
            double x = ReadNumber(ref json, PoseForm);
            double y = ReadNumber(ref json, PoseForm);
            double heading = ReadNumber(ref json, PoseForm);
            Expect(ref json, JsonTokenType.EndArray, PoseForm);
            _frame.Poses.Add(new(x, y, heading));
        }
        if (json.TokenType != JsonTokenType.EndArray) throw refuse(PoseForm);
    }

    private void ReadEvents(JsonElement events)
    {
        if (events.ValueKind != JsonValueKind.Array) throw refuse("'events' must be a list");
        foreach (var json in events.EnumerateArray())
        {
            if (TraceStep.TextOf(json, "type") is null) throw refuse("an event has no type");
            _frame.Events.Add(TripEvent.Of(json, TripEvent.NumberOf(json, "s") ?? throw refuse("an event has no time, 's'")));
        }
    }

    // No rule depends on charges, so a key of that name with another meaning is passed over.
    private void ReadCharges(JsonElement charges)
    {
        if (charges.ValueKind != JsonValueKind.Array) return;
        foreach (var charge in charges.EnumerateArray()) _frame.Charges.Add(TripEvent.NumberOf(charge) ?? 0);
    }

    private double ReadNumber(ref Utf8JsonReader json, string objection)
    {
        Expect(ref json, JsonTokenType.Number, objection);
        if (json.TryGetInt32(out int whole)) return whole;
        return json.TryGetDouble(out double number) && double.IsFinite(number) ? number : throw refuse(objection);
    }

    private void Expect(ref Utf8JsonReader json, JsonTokenType token, string objection)
    {
        if (!json.Read() || json.TokenType != token) throw refuse(objection);
    }
}
