using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Aisleway.Common;

namespace Aisleway.Server.Common;

/// <summary>A release or a due time: a date and time on the wall clock, or else a step.</summary>
[JsonConverter(typeof(Converter))]
internal readonly partial record struct WorkTime(double? Step, DateTimeOffset? Date)
{
    public static WorkTime? Of(double? step, DateTimeOffset? date) =>
        date is not null ? new(null, date) : step is not null ? new(step, null) : null;

    /// <summary>A time without a zone is the server's own.</summary>
    public static WorkTime Parse(string text) =>
        DateAndTime().IsMatch(text) && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var date)
            ? new(null, date)
            : throw new InputException($"'{Quote.Shorten(text)}' is no date and time such as 2026-03-16T14:00+01:00");

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:")]
    private static partial Regex DateAndTime();

    private sealed class Converter : JsonConverter<WorkTime>
    {
        public override WorkTime Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String ? Parse(reader.GetString()!) : new(reader.GetDouble(), null);

        public override void Write(Utf8JsonWriter writer, WorkTime time, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, (object?)time.Date ?? time.Step, options);
    }
}
