using System.Text.Json;
using System.Text.RegularExpressions;
using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.League.Rules;

namespace Aisleway.Formats;

/// <summary>Reads a League of Robot Runners problem: a JSON file that names a map, a file of starts and one of tasks.</summary>
internal static partial class LeagueReader
{
    private const string Walls = "@T";
    private const int MostRevealed = 10, LastEdition = 2024, MostSigns = 6;

    public static LeagueProblem Read(string path)
    {
        var file = TextFile.Load(path);
        ForeignFiles.Refuse(file, ForeignFiles.Wanted.LeagueProblem);
        var json = JsonFile.Object(file);
        RefuseLaterEditions(json, file);
        var fields = new JsonFields(
            json, ["mapFile", "agentFile", "taskFile", "teamSize", "numTasksReveal", "taskAssignmentStrategy"],
            path, allowsOthers: true);
        List<string> files = [path];
        TextFile Named(string key)
        {
            files.Add(Path.Combine(Path.GetDirectoryName(path) ?? "", fields.Text(key).Replace('\\', '/')));
            return TextFile.Load(files[^1]);
        }

        var map = ReadMap(Named("mapFile"));
        int team = (int)fields.Whole("teamSize", null, 1, Limits.Robots);
        double reveal = fields.Number("numTasksReveal", 1, 0, 100);
        var strategy = fields.Text("taskAssignmentStrategy", "").ToLowerInvariant() switch
        {
            "" => AssignmentStrategy.Pool,
            "roundrobin" => AssignmentStrategy.RoundRobin,
            "roundrobin_fixed" => AssignmentStrategy.RoundRobinFixed,
            "greedy" => AssignmentStrategy.Greedy,
            var other => throw file.Refuse(
                $"'taskAssignmentStrategy' must be roundrobin, roundrobin_fixed or greedy, not '{Quote.Shorten(other)}'"),
        };
        // The reference simulator multiplies in single precision.
        int revealed = (int)(strategy == AssignmentStrategy.Pool ? (float)reveal * team : reveal);
        if (revealed < 1 || (strategy != AssignmentStrategy.Pool && (revealed != reveal || revealed > MostRevealed)))
        {
            throw file.Refuse(
                $"'numTasksReveal' is {reveal}; it must reveal at least one task, "
                + $"and in 2023 be a whole number up to {MostRevealed}");
        }

        var grid = new Grid(map.Width, map.Height, (from, _, to) => IsFloor(map, from) && IsFloor(map, to));
        var entries = Entries(Named("taskFile"), map, mayHaveSeveral: strategy == AssignmentStrategy.Pool);
        int[][] tasks = [.. entries.Select(entry => entry.Cells)];
        return new(grid, Starts(Named("agentFile"), map, team), tasks, strategy, revealed) { Files = files };
    }

    // Later editions keep the keys of 2024 and change the rules, so their files would otherwise run.
    private static void RefuseLaterEditions(JsonElement json, TextFile file)
    {
        bool IsLater(JsonProperty field) => Spelling.Key(field.Name) switch
        {
            "VERSION" => Year().Match(field.Value.ToString()) is { Success: true } year && Numbers.Int(year.Value) > LastEdition,
            "AGENTCOUNTER" or "AGENTSIZE" or "MAXCOUNTER" => true,
            var key => key.StartsWith("DELAY", StringComparison.Ordinal),
        };
        string[] signs = [.. json.EnumerateObject().Where(IsLater).Take(MostSigns).Select(Sign)];
        if (signs.Length == 0) return;
        throw file.Refuse(
            $"this is a League of Robot Runners problem of an edition after {LastEdition} (it has "
            + $"{string.Join(", ", signs)}), whose "
            + "rules Aisleway does not know. Use that edition's start kit. To run its map and tasks under the rules of "
            + $"{LastEdition}, remove those keys; the score cannot then be compared");
    }

    private static string Sign(JsonProperty field) => field.Value.ValueKind == JsonValueKind.String
        ? $"'{Quote.Shorten(field.Name)}': '{Quote.Shorten(field.Value.ToString())}'"
        : $"'{Quote.Shorten(field.Name)}'";

    [GeneratedRegex("20[0-9]{2}")]
    private static partial Regex Year();

    private static bool IsFloor(TextGrid map, int cell) => !Walls.Contains(map[cell % map.Width, cell / map.Width]);

    // Without its header a map begins with the line "height,width".
    private static TextGrid ReadMap(TextFile file)
    {
        bool lacksHeader = !OctileMap.IsOne(file) && file.Lines().Take(1).Any(line => line.Text.Contains(','));
        return lacksHeader ? new(file, file.Lines().Skip(1)) : OctileMap.Read(file, known: null);
    }

    private static int[] Starts(TextFile file, TextGrid map, int team)
    {
        var entries = Entries(file, map, mayHaveSeveral: false);
        if (entries.Count < team) throw file.Refuse($"the file has {entries.Count} starts, but 'teamSize' is {team}");
        HashSet<int> taken = [];
        foreach (var (line, cells) in entries.Take(team))
            if (!taken.Add(cells[0])) throw file.Refuse($"two robots start on cell {cells[0]}", line);
        return [.. entries.Take(team).Select(entry => entry.Cells[0])];
    }

    private static List<(int Line, int[] Cells)> Entries(TextFile file, TextGrid map, bool mayHaveSeveral)
    {
        int Number(string text, int line) => Numbers.Int(text) is >= 0 and var number
            ? number
            : throw file.Refuse($"expected a whole number from 0 up, not '{Quote.Shorten(text)}'", line);
        int Cell(string text, int line)
        {
            int cell = Number(text, line);
            if (cell >= map.Width * map.Height)
                throw file.Refuse($"cell {cell} is outside the {map.Width} × {map.Height} map", line);
            if (IsFloor(map, cell)) return cell;
            throw file.Refuse($"cell {cell} (row {cell / map.Width}, column {cell % map.Width}) is blocked", line);
        }
        int[] Cells(string text, int line) =>
            Array.ConvertAll(mayHaveSeveral ? text.TrimEnd(',', ';').Split(',', ';', '\t') : [text], part => Cell(part, line));

        var lines = file.Lines().Where(line => line.Text[0] != '#').ToList();
        int count = lines.Count > 0 ? Number(lines[0].Text, lines[0].Number) : 0;
        if (count == 0) throw file.Refuse("the file lists nothing: it should hold a count, and then that many lines");
        if (lines.Count <= count) throw file.Refuse($"the count is {count}, but {lines.Count - 1} lines follow", lines[0].Number);
        return [.. lines.Skip(1).Take(count).Select(line => (line.Number, Cells(line.Text, line.Number)))];
    }
}
