using System.Globalization;

namespace Aisleway.Formats;

/// <summary>Reads a Moving AI scenario or, for a roadmap, a start and a goal a line. Agents are counted from 0.</summary>
internal static class ScenarioReader
{
    public static RoutingProblem Read(RouteMap map, TextFile file, int? count, bool sharesGoals = false)
    {
        if (count < 1) throw new InputException($"the number of agents must be at least 1, not {count}");
        var agents = RouteMapReader.Words(file)
            .Where((entry, index) => index > 0 || !entry.Words[0].Equals("version", StringComparison.OrdinalIgnoreCase))
            .Take(count ?? Limits.Robots + 1)
            .Select((entry, agent) => ReadAgent(map, agent, entry.Words, new(file.Name, entry.Line)))
            .ToList();
        if (agents.Count == 0) throw file.Refuse("the scenario has no agents");
        if (agents.Count < count) throw file.Refuse(
            $"too few agents: {count} were asked for, and the scenario has {agents.Count}", agents[^1].Origin.Line);
        return new(map, agents, sharesGoals);
    }

    private static (int Start, int Goal, Origin Origin) ReadAgent(RouteMap map, int agent, string[] words, Origin origin)
    {
        if (map.Rows is not { } rows)
        {
            int Named(string name) => map.VertexNamed(name)
                ?? throw origin.Refuse($"agent {agent}: the roadmap has no vertex '{Quote.Shorten(name)}'");
            return words is [var start, var goal]
                ? (Named(start), Named(goal), origin)
                : throw origin.Refuse($"agent {agent}: on a roadmap, a line is the name of a start and of a goal");
        }

        // Counts from the end, as a map's name may have spaces in it.
        int Number(Index word) => words.Length >= 9 && int.TryParse(words[word], CultureInfo.InvariantCulture, out int number)
            ? number
            : throw origin.Refuse(
                $"agent {agent}: expected bucket, map, width, height, start x, start y, goal x, goal y and length");
        int On(string role, Cell cell) => map.VertexAt(cell) ?? throw origin.Refuse(
            $"agent {agent} has its {role} {(map.IsOnGrid(cell) ? "on a wall" : $"off the {rows[0].Length} × {rows.Length} map")}, at {cell}");
        return (On("start", new(Number(^5), Number(^4))), On("goal", new(Number(^3), Number(^2))), origin);
    }
}
