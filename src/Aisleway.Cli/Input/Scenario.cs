using System.CommandLine;
using System.Text.Json;
using Aisleway.Common;
using Aisleway.Formats;

namespace Aisleway.Cli;

/// <summary>A scenario's keys are the flags' names, so it is applied by turning it into the flags that were not typed.</summary>
internal static class Scenario
{
    public const string Flag = "--scenario";

    /// <summary>The flags that a scenario may set, by their keys.</summary>
    public static Dictionary<string, Option> Settings() =>
        new FleetFlags().Settings.Append(Flags.Steps("")).ToDictionary(Flags.KeyOf);

    /// <summary>The arguments with those of their scenario added, if they name one.</summary>
    public static string[] Expand(string[] arguments, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command.Options.FirstOrDefault(option => option.Name == Flag) is not Option<string> flag) return arguments;
        string? layout = parsed.GetValue<string?>(ScenarioFile.LayoutKey);
        string? path = parsed.GetValue(flag);
        List<string> expanded = [.. arguments];
        if (path is null && layout is not null && ScenarioFile.IsOne(layout))
        {
            path = layout;
            expanded[expanded.IndexOf(layout)] = $"{Flag}={path}";
            layout = null;
        }
        if (path is null) return SheetsOf(layout, parsed).ToList() is [_, ..] sheets ? [.. arguments, .. sheets] : arguments;
        var settings = Settings();
        foreach (var (key, value) in ScenarioFile.Read(path))
        {
            if (key == ScenarioFile.LayoutKey && layout is null && parsed.GetResult("--blocks") is null)
                expanded.Add(FileOf(path, key, value));
            if (!settings.TryGetValue(key, out var setting)) continue;
            string argument = $"{setting.Name}={TextOf(path, key, value)}";
            if (Flags.Objection(setting, argument) is { } objection)
                throw new InputException($"'{key}' is wrong: {objection}", path);
            if (command.Options.FirstOrDefault(option => option.Name == setting.Name) is { } own && !parsed.Has(own))
                expanded.Add(argument);
        }
        return [.. expanded];
    }

    /// <summary>The name of a scenario's layout, and its legend if it has one.</summary>
    public static (string Layout, string? Legend) FloorOf(string path)
    {
        var values = ScenarioFile.Read(path);
        if (!values.TryGetValue(ScenarioFile.LayoutKey, out var layout))
            throw new InputException("the scenario has no layout", path);
        string? legend = values.TryGetValue(LegendFlag.Key, out var given) ? TextOf(path, LegendFlag.Key, given) : null;
        return (FileOf(path, ScenarioFile.LayoutKey, layout), legend);
    }

    /// <summary>A workbook given as the layout is a scenario too: its sheets stand for the flags of their names.</summary>
    private static IEnumerable<string> SheetsOf(string? layout, ParseResult parsed)
    {
        if (layout?.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) != true) yield break;
        var titles = TextFile.Load(layout).SheetTitles.Select(Spelling.Key).ToList();
        // Someone who types --tasks means those, whatever else the workbook holds.
        var tables = parsed.Has("--tasks") && !parsed.Has("--orders") ? WorkloadReader.Tables : ScenarioFile.Tables;
        foreach (var table in tables.Where(table => titles.Contains(Spelling.Key(table.Title))))
            if (parsed.GetResult($"--{table.Title}") is null) yield return $"--{table.Title}={layout}#{table.Title}";
    }

    private static string TextOf(string path, string key, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        JsonValueKind.String when value.ToString().Trim() is [_, ..] text && Numbers.Whole(text) is not null => text,
        JsonValueKind.String when key == "stock" && OrderFlags.IsAuto(value.ToString().Trim()) => OrderFlags.AutoStock,
        JsonValueKind.String when key == LegendFlag.Key && FileOf(path, key, value) is var file && File.Exists(file) => file,
        JsonValueKind.String or JsonValueKind.Array when ScenarioFile.TableOf(key) is not null => FileOf(path, key, value),
        JsonValueKind.String when value.ToString().Trim() is [_, ..] text => text,
        _ => throw new InputException($"'{key}' must be a number, a word, true or false", path),
    };

    private static string FileOf(string path, string key, JsonElement value) => value.ValueKind == JsonValueKind.String
        ? Path.Combine(Path.GetDirectoryName(path) is [_, ..] folder ? folder : ".", value.ToString().Trim().Replace('\\', '/'))
        : $"{path}#{key}";
}
