using System.Text.Json;

namespace Aisleway.Cli;

/// <summary>The files in a study's folder. They appear whole, so processes may share a folder.</summary>
internal static class StoredJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static void Write<T>(string name, T content)
    {
        using var file = new OutputFile(name);
        file.Complete(stream => JsonSerializer.Serialize(stream, content, Options));
    }

    /// <summary>Null if the file is not there, or is damaged.</summary>
    public static T? Read<T>(string name) => new FileInfo(name) is { Exists: true, Length: < Limits.FileBytes }
        ? UnlessDamaged(() => JsonSerializer.Deserialize<T>(File.ReadAllBytes(name), Options))
        : default;

    public static T? UnlessDamaged<T>(Func<T?> read)
    {
        try
        {
            return read();
        }
        catch (JsonException)
        {
            return default;
        }
    }
}
