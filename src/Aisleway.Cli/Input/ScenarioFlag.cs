using System.CommandLine;
using System.Text.Json;
using Aisleway.Common;
using Aisleway.Formats;
using Aisleway.Formats.Orders;

namespace Aisleway.Cli;

/// <summary>A scenario file's keys are the flags' names, so it gives the values of the flags that were not typed.</summary>
internal static class ScenarioFlag
{
    public const string Name = "--scenario";

    /// <summary>The flags that a scenario may set, by their keys.</summary>
    public static Dictionary<string, Option> Settings() =>
        new FleetFlags().Settings.Concat([Flags.Steps(""), Flags.Prices(), Flags.OnTime()]).ToDictionary(Flags.KeyOf);

    /// <summary>Some values with those of their scenario added, if they name one.</summary>
    public static FlagValues Complete(FlagValues typed, InputCache files)
    {
        if (!typed.Has(Name) && typed.Layout is { } named && files.Once((Name, named), () => ScenarioFile.IsOne(named)))
            typed = typed.With(Name, named).With(ScenarioFile.LayoutKey, null);
        if (typed.GetValue<string>(Name) is not { } path) return typed.Over(SheetsOf(typed, files));
        var values = files.Once(path, () => ValuesOf(path));
        return typed.Over(values.Where(value => value.Key != ScenarioFile.LayoutKey || !typed.Has("--blocks")));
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

    public static CellSides? CellSidesOf(string path) => ValuesOf(path).GetValueOrDefault(CellSides.FlagName) as CellSides;

    private static Dictionary<string, object> ValuesOf(string path)
    {
        var settings = Settings();
        Dictionary<string, object> values = [];
        foreach (var (key, value) in ScenarioFile.Read(path))
        {
            if (key == ScenarioFile.LayoutKey) values[key] = FileOf(path, key, value);
            if (!settings.TryGetValue(key, out var flag)) continue;
            string text = TextOf(path, key, value);
            try
            {
                values[flag.Name] = Flags.ValueOf(flag, text);
            }
            catch (InputException objection)
            {
                throw new InputException($"'{key}' is wrong: {objection.Message}", path);
            }
        }
        return values;
    }

    /// <summary>A workbook given as the layout is a scenario too: its sheets stand for the flags of their names.</summary>
    private static IEnumerable<KeyValuePair<string, object>> SheetsOf(FlagValues typed, InputCache files)
    {
        if (typed.Layout is not { } layout || !layout.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase)) return [];
        var titles = files.Once(layout, () => TextFile.Load(layout).SheetTitles.Select(Spelling.Key).ToHashSet());
        // Someone who types --tasks means those, whatever else the workbook holds.
        var tables = ScenarioFile.Tables.Except(typed.Has("--tasks") && !typed.Has("--orders") ? OrderTables.All : []);
        var settings = Settings();
        return from table in tables
               where titles.Contains(Spelling.Key(table.Title))
               let flag = settings[table.Title]
               select KeyValuePair.Create(flag.Name, Flags.ValueOf(flag, $"{layout}#{table.Title}"));
    }

    private static string TextOf(string path, string key, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        JsonValueKind.String when value.ToString().Trim() is [_, ..] text && Numbers.Whole(text) is not null => text,
        JsonValueKind.Object when key is "robots" or "actionTime" =>
            string.Join(key == "robots" ? '+' : ',', value.EnumerateObject().Select(entry => $"{entry.Name}={entry.Value}")),
        JsonValueKind.String when key == "robots" && value.ToString().Contains('=') && !File.Exists(FileOf(path, key, value)) =>
            value.ToString(),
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
