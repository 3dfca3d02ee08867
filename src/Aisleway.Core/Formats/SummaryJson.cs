using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Aisleway.Formats;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(RunSummary))]
internal sealed partial class SummaryJson : JsonSerializerContext
{
    /// <summary>Under <c>status</c> how a run ended, and then its figures, if it was made.</summary>
    public static JsonObject Of(RunResult run)
    {
        bool wasMade = run.Status != RunStatus.Refused;
        var json = wasMade ? JsonSerializer.SerializeToNode(run.Summary, Default.RunSummary)!.AsObject() : [];
        json.Insert(0, "status", NameOf(run.Status));
        if (run.Reason is { } reason) json["reason"] = reason;
        return json;
    }

    public static string NameOf(RunStatus status) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{status}");
}
