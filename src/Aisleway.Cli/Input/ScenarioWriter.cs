using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Cli;

/// <summary>Turns the values of flags into a scenario that gives the same.</summary>
internal static class ScenarioWriter
{
    /// <param name="given">The values. Those that a scenario cannot hold are left out.</param>
    /// <param name="floor">Written out if it has no file.</param>
    /// <param name="nameOf">What to write for a file.</param>
    public static JsonObject Of(FlagValues given, Floor floor, Func<string, string> nameOf)
    {
        var json = new JsonObject { ["format"] = "aisleway-scenario", ["version"] = ScenarioFile.Version };
        json[ScenarioFile.LayoutKey] = given.Layout is { } path
            ? nameOf(path)
            : new JsonArray([.. $"{floor}".Split('\n').Select(row => (JsonNode)row)]);
        foreach (var (key, flag) in ScenarioFlag.Settings().Where(setting => given.Has(setting.Value)))
            json[key] = ValueOf(key, given.GetValue<object>(flag.Name)!, nameOf);
        return json;
    }

    private static JsonNode ValueOf(string key, object value, Func<string, string> nameOf) => value switch
    {
        bool isOn => isOn,
        long number => number,
        double number => number,
        CountOrFile { ByType: { } mix } => JsonSerializer.SerializeToNode(mix)!,
        CountOrFile { Count: { } count } => count,
        CountOrFile { Path: { } path } => nameOf(path),
        Dictionary<string, double> times => JsonSerializer.SerializeToNode(times)!,
        string path when ScenarioFile.TableOf(key) is not null && !OrderFlags.IsAuto(path) => nameOf(path),
        string legend when key == LegendFlag.Key && LegendFlag.PathOf(legend) is { } path => nameOf(path),
        _ => $"{value}",
    };
}
