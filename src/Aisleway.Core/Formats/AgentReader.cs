using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Reads a Moving AI scenario or, for a roadmap, a start and a goal a line. Agents are counted from 0.</summary>
internal static class AgentReader
{
    private const int Columns = 9;

    public static RoutingProblem Read(RouteMap map, TextFile file, int? count, bool sharesGoals = false)
    {
        if (count < 1) throw new InputException($"the number of agents must be at least 1, not {count}");
        file = file.Sheet("agents", _ => false);
        var agents = Rows(file, map.Rows is null ? 2 : Columns)
            .Where((row, index) => index > 0 || !row.Values[0].Split(' ')[0].Equals("version", StringComparison.OrdinalIgnoreCase))
            .Take(count ?? Limits.Robots + 1)
            .Select((row, agent) => ReadAgent(map, agent, row.Values, new(file.Name, row.Line)))
            .ToList();
        if (agents.Count == 0) throw file.Refuse("the scenario has no agents");
        if (agents.Count < count)
        {
            string cause = $"too few agents: {count} were asked for, and the scenario has {agents.Count}";
            throw file.Refuse(cause, agents[^1].Origin.Line);
        }
        return new(map, agents, sharesGoals);
    }

    /// <summary>The vertex of an agent's start or goal on a grid.</summary>
    public static int VertexOf(RouteMap map, Cell cell, int agent, string role, Origin origin)
    {
        if (map.VertexAt(cell) is { } vertex) return vertex;
        string place = map.IsOnGrid(cell) ? "on a wall" : $"off the {map.Rows![0].Length} × {map.Rows.Length} map";
        throw origin.Refuse($"agent {agent} has its {role} {place}, at {cell}");
    }

    private static IEnumerable<(int Line, string[] Values)> Rows(TextFile file, int columns)
    {
        var lines = file.Lines().Select(line => line.Text).Where(text => text[0] != '#' && text.Any(char.IsLetterOrDigit));
        string last = lines.LastOrDefault("");
        char separator = Csv.SeparatorsOf(file).FirstOrDefault(candidate => last.Count(candidate.Equals) >= columns - 1);
        if (separator == default) return RouteMapReader.Words(file);
        return Csv.Rows(file, separator)
            .Where(row => !row.Values[0].StartsWith('#'))
            .Select(row => (row.Line, Csv.WithoutTrailingBlanks(row.Values)));
    }

    private static (int Start, int Goal, Origin Origin) ReadAgent(RouteMap map, int agent, string[] values, Origin origin)
    {
        if (map.Rows is null)
        {
            int Named(string name) => map.VertexNamed(name)
                ?? throw origin.Refuse($"agent {agent}: the roadmap has no vertex '{Quote.Shorten(name)}'");
            return values is [var from, var to]
                ? (Named(from), Named(to), origin)
                : throw origin.Refuse($"agent {agent}: on a roadmap, a line is the name of a start and of a goal");
        }

        // The numbers begin after the map's name, which ends in .map if it has spaces in it.
        int name = Math.Max(1, Array.FindIndex(values, value => value.EndsWith(".map", StringComparison.OrdinalIgnoreCase)));
        int Number(int column) => (values.Length > name + 7 ? Numbers.Int(values[name + column]) : null) ?? throw origin.Refuse(
            $"agent {agent}: expected bucket, map, width, height, start x, start y, goal x, goal y and length");
        int start = VertexOf(map, new(Number(3), Number(4)), agent, "start", origin);
        return (start, VertexOf(map, new(Number(5), Number(6)), agent, "goal", origin), origin);
    }
}
