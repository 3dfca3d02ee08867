using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Aisleway.Server.Common;

/// <summary>For a type whose keys are left out where they are null.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OmitsNullsAttribute : Attribute;

/// <summary>How the API and the store write JSON.</summary>
internal static class ServerJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = true;
        // A mistyped key would otherwise be dropped in silence.
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.Converters.Add(new CellConverter());
        options.TypeInfoResolver = (options.TypeInfoResolver ?? new DefaultJsonTypeInfoResolver()).WithAddedModifier(OmitCells)
            .WithAddedModifier(OmitNulls);
        return options;
    }

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string text) => JsonSerializer.Deserialize<T>(text, Options)!;

    public static string Name(Enum state) => JsonNamingPolicy.CamelCase.ConvertName(state.ToString());

    private static void OmitNulls(JsonTypeInfo type)
    {
        if (!type.Type.IsDefined(typeof(OmitsNullsAttribute), inherit: false)) return;
        foreach (var key in type.Properties) key.ShouldSerialize = (_, value) => value is not null;
    }

    /// <summary>A site's station has a name in place of x and y.</summary>
    private static void OmitCells(JsonTypeInfo type)
    {
        if (type.Type != typeof(StationSummary)) return;
        foreach (var key in type.Properties.Where(key => key.Name is "x" or "y"))
            key.ShouldSerialize = (station, _) => station is StationSummary { Name: null };
    }

    /// <summary>A layout's cell is an object with x, y and any level but 0, and a site's node is its name.</summary>
    private sealed class CellConverter : JsonConverter<Cell>
    {
        public override Cell Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
        {
            if (reader.TokenType == JsonTokenType.String) return new(reader.GetString()!);
            try
            {
                var cell = JsonSerializer.Deserialize<Coordinates?>(ref reader, options) ?? throw new JsonException();
                return new(cell.X, cell.Y) { Level = cell.Level };
            }
            catch (JsonException)
            {
                // Only one without a path is given that of this value.
                throw new JsonException();
            }
        }

        public override void Write(Utf8JsonWriter writer, Cell cell, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, (object?)cell.Name ?? new Coordinates(cell.X, cell.Y, cell.Level), options);
    }

    private sealed record Coordinates(
        [property: JsonRequired] int X, [property: JsonRequired] int Y,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Level = 0);
}
