using System.CommandLine;
using System.Text.Json;
using Aisleway.Formats;

namespace Aisleway.Cli;

/// <summary>
/// A scenario file. Its keys are the flags' names, so it is read by turning it into the flags that were not typed. A table
/// or layout that it holds in place of a file's name is passed on as the name "FILE#KEY".
/// </summary>
internal static class Scenario
{
    public const string Flag = "--scenario";

    private const string Format = "aisleway-scenario", LayoutKey = "layout";
    private const int Version = 1;

    private static readonly string[] _ownKeys = ["$schema", "format", "version", "description", LayoutKey];
    private static readonly Dictionary<string, string[]> _tables = new()
    {
        ["robots"] = ["id", "x", "y"],
        ["tasks"] = ["id", "x", "y"],
        ["faults"] = ["robot", "start", "duration"],
        ["pickers"] = ["x", "y", "pickTime"],
    };

    /// <summary>The flags that a scenario may set, by their keys.</summary>
    public static Dictionary<string, Option> Settings() =>
        new FleetFlags().Settings.Append(Flags.Whole("--steps", "", 0, int.MaxValue))
        .ToDictionary(option => string.Concat(option.Name[2..].Split('-')
            .Select((word, index) => index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..])));

    /// <summary>The arguments with those of their scenario added, if they name one.</summary>
    public static string[] Expand(string[] arguments, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command.Options.FirstOrDefault(option => option.Name == Flag) is not Option<string> flag) return arguments;
        string? layout = parsed.GetValue<string?>(LayoutKey), path = parsed.GetValue(flag);
        List<string> expanded = [.. arguments];
        if (path is null && layout is not null && IsOne(layout))
        {
            expanded[expanded.IndexOf(layout)] = $"{Flag}={path = layout}";
            layout = null;
        }
        if (path is null) return arguments;
        foreach (var (key, value) in Read(path))
        {
            if (key == LayoutKey && layout is null && parsed.GetResult("--blocks") is null) expanded.Add(FileOf(path, key, value));
            if (_ownKeys.Contains(key)) continue;
            var setting = Settings()[key];
            string argument = $"{setting.Name}={TextOf(path, key, value)}";
            if (new RootCommand { setting }.Parse([argument]).Errors is [var error, ..])
                throw new InputException($"'{key}' is wrong: {error.Message}", path);
            if (command.Options.FirstOrDefault(option => option.Name == setting.Name) is { } own && !parsed.Has(own))
                expanded.Add(argument);
        }
        return [.. expanded];
    }

    /// <summary>The file that a name stands for, which for "FILE#KEY" is the scenario.</summary>
    public static string PathOf(string name) =>
        name.LastIndexOf('#') is > 0 and var mark && !File.Exists(name) && File.Exists(name[..mark]) ? name[..mark] : name;

    /// <summary>
    /// The text of a file, or of a table or layout within a scenario. Errors count a table's entries from line 2.
    /// </summary>
    public static TextFile Load(string name)
    {
        string path = PathOf(name);
        if (path == name) return TextFile.Load(name);
        string key = name[(path.Length + 1)..];
        return new(name, (key, Read(path).GetValueOrDefault(key)) switch
        {
            (LayoutKey, { ValueKind: JsonValueKind.Object } floor) => StandardFloor(floor, name),
            (LayoutKey, { ValueKind: JsonValueKind.Array } rows) => string.Join('\n', rows.EnumerateArray()),
            (_, { ValueKind: JsonValueKind.Array } rows) when _tables.TryGetValue(key, out string[]? columns) =>
                Table(rows, columns, name),
            _ => throw new InputException($"the scenario holds no table '{key}'", path),
        });
    }

    // A layout may be JSON too, as a matrix of numbers.
    private static bool IsOne(string path) =>
        path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && TextFile.Load(path).Text.TrimStart() is ['{' or '/', ..];

    private static Dictionary<string, JsonElement> Read(string path)
    {
        var file = TextFile.Load(path);
        var values = new JsonFields(JsonFile.Object(file), [.. _ownKeys, .. Settings().Keys], file.Name).Values;
        if (values.GetValueOrDefault("format") is not { ValueKind: JsonValueKind.String } format || format.GetString() != Format)
            throw file.Refuse($"a scenario has \"format\":\"{Format}\" and \"version\":{Version}");
        string version = values.TryGetValue("version", out var given) ? given.ToString() : "missing";
        return Numbers.Whole(version) == Version
            ? values
            : throw file.Refuse($"the scenario's version is {version}; this program reads version {Version}");
    }

    private static string TextOf(string path, string key, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        JsonValueKind.String or JsonValueKind.Array when _tables.ContainsKey(key) => FileOf(path, key, value),
        JsonValueKind.String when value.GetString() is [_, ..] text => text,
        _ => throw new InputException($"'{key}' must be a number, a word, true or false", path),
    };

    private static string FileOf(string path, string key, JsonElement value) => value.ValueKind == JsonValueKind.String
        ? Path.Combine(Path.GetDirectoryName(path) is [_, ..] folder ? folder : ".", value.GetString()!)
        : $"{path}#{key}";

    private static string StandardFloor(JsonElement floor, string name)
    {
        var fields = new JsonFields(floor, ["blocks", "density", "lanes", "chargers", "seed"], name).Values
            .ToDictionary(field => field.Key, field => field.Value.ToString());
        T Field<T>(string key, string usual, Func<string, T?> parse)
            where T : struct => parse(fields.GetValueOrDefault(key, usual))
                ?? throw new InputException($"'{key}' is missing or has the wrong form", name);
        var (rows, columns) = Field("blocks", "", Flags.Size);
        return Layout.Blocks(
            rows, columns, Field("density", "1", Numbers.Real), Field("seed", "0", Numbers.Whole),
            Field<bool>("lanes", "false", text => bool.TryParse(text, out bool hasLanes) ? hasLanes : null),
            (int)Math.Clamp(Field("chargers", "0", Numbers.Whole), -1, int.MaxValue)).ToString();
    }

    private static string Table(JsonElement rows, string[] required, string name)
    {
        static IEnumerable<KeyValuePair<string, string>> Flatten(JsonProperty field) =>
            field.Value.ValueKind == JsonValueKind.Object
            ? field.Value.EnumerateObject().Select(part => KeyValuePair.Create(field.Name + part.Name, part.Value.ToString()))
            : [new(field.Name, field.Value.ToString())];
        var entries = rows.EnumerateArray().Select(row => row.ValueKind == JsonValueKind.Object
            ? row.EnumerateObject().SelectMany(Flatten).ToLookup(field => Spelling.Key(field.Key), field => field.Value)
            : throw new InputException("every entry must be an object", name)).ToList();
        var columns = required.Select(Spelling.Key).Union(entries.SelectMany(entry => entry.Select(field => field.Key))).ToList();
        static string Line(IEnumerable<string?> values) =>
            string.Join(',', values.Select(value => $"\"{value?.Replace("\"", "\"\"", StringComparison.Ordinal)}\""));
        return string.Join('\n', entries.Select(entry => Line(columns.Select(column => entry[column].LastOrDefault())))
            .Prepend(Line(columns)));
    }
}
