using System.Text.Json;
using Aisleway.League.Rules;

namespace Aisleway.League;

/// <summary>The League's result file, at full detail.</summary>
internal static class ResultJson
{
    public static void Write(Stream output, LeagueRun run)
    {
        var problem = run.Problem;
        using var json = new Utf8JsonWriter(output);
        json.WriteStartObject();
        json.WriteString("actionModel", "MAPF_T");
        json.WriteNumber("teamSize", problem.Starts.Length);
        json.WriteNumber("numTaskFinished", run.Rules.Finished);
        json.WriteList("start", problem.Starts.Select(problem.Grid.Locate).Select(cell => new object[] { cell.Y, cell.X, "E" }));
        json.WriteList("actualPaths", Paths(run, forLostStep: problem.Edition == 2023 ? 'W' : 'T'));
        json.WriteList("plannerPaths", Paths(run, forLostStep: 'T'));
        json.WriteList("plannerTimes", run.StepSeconds);
        run.Rules.Write(json, run.LostSteps);
        json.WriteEndObject();
    }

    private static IEnumerable<string> Paths(LeagueRun run, char forLostStep) => Enumerable.Range(0, run.Problem.Starts.Length)
        .Select(robot => string.Create(Math.Max(0, 2 * run.Moves.Count - 1), robot, (path, index) =>
        {
            path.Fill(',');
            for (int step = 0; step < run.Moves.Count; step++)
                path[2 * step] = run.Moves[step]?[index] switch
                {
                    null => forLostStep,
                    (byte)'.' => 'W',
                    (byte)'L' => 'C',
                    (byte)'R' => 'R',
                    _ => 'F',
                };
        }));
}
