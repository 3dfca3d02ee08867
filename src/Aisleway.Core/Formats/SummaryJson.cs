using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Aisleway.Formats;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(RunSummary))]
internal sealed partial class SummaryJson : JsonSerializerContext
{
    /// <summary>A run's figures, and under <c>status</c> how it ended.</summary>
    public static JsonObject Of(RunSummary summary, string status)
    {
        var json = JsonSerializer.SerializeToNode(summary, Default.RunSummary)!.AsObject();
        json.Insert(0, "status", status);
        return json;
    }

    /// <summary>Stands for a run that could not be made, among others that could.</summary>
    public static JsonObject Of(InputException refusal) => new() { ["status"] = "refused", ["reason"] = refusal.Message };
}
