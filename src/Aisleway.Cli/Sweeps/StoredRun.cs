using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Aisleway.Cli.Sweeps;

/// <summary>Reads the figures of a run that an earlier process made.</summary>
internal static class StoredRun
{
    // No sweep needs these, and on a site the percentile has decimals.
    private static readonly string[] _skipped = ["blocked", "rescues", "taskTimeP95"];

    private static readonly JsonSerializerOptions _json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter<RunStatus>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { OpenSummaries } },
    };

    /// <exception cref="JsonException">The figures are damaged.</exception>
    public static SweepEntry Read(JsonObject figures, long seed)
    {
        var (status, reason) = figures.Deserialize<Ending>(_json)!;
        if (status == RunStatus.Refused && reason is null) throw new JsonException("a refusal needs its reason");
        var summary = figures.Deserialize<RunSummary>(_json)!;
        var result = new RunResult { Seed = seed, Status = status, Reason = reason, Summary = summary };
        return new(result, figures.Deserialize<RunNotes>(_json)!, figures);
    }

    /// <summary>The library's summaries have internal constructors and setters, which the serialiser would pass over.</summary>
    private static void OpenSummaries(JsonTypeInfo type)
    {
        if (type.Type.GetConstructor(BindingFlags.Instance | BindingFlags.NonPublic, []) is not { } constructor) return;
        if (type.Kind != JsonTypeInfoKind.Object) return;
        type.CreateObject = () => constructor.Invoke(null);
        foreach (var property in type.Properties.Where(property => !_skipped.Contains(property.Name)))
            if (property.AttributeProvider is PropertyInfo { CanWrite: true } member) property.Set = member.SetValue;
    }

    private sealed record Ending(RunStatus Status, string? Reason = null);
}
