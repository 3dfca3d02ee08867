using System.Text.Json.Nodes;

namespace Aisleway.Cli;

/// <summary>What a comparison of planners comes to, in words.</summary>
internal static class CompareVerdict
{
    /// <summary>Planners are judged by the seeds on which all of them finish, as a mean over fewer would flatter one.</summary>
    public static string Of(IEnumerable<JsonObject> runs)
    {
        var finished = runs.Where(run => (string?)run["status"] == "finished").ToList();
        int plannerCount = finished.DistinctBy(PlannerOf).Count();
        if (plannerCount == 0) return "No planner finished the work.";
        if (plannerCount == 1) return $"Only {PlannerOf(finished[0])} finished the work.";
        var seeds = finished.GroupBy(run => (long)run["seed"]!).Where(seed => seed.Count() == plannerCount).ToList();
        if (seeds.Count == 0) return "There is no seed on which the planners all finished, so none can be called best.";
        var planners = seeds.SelectMany(seed => seed).GroupBy(PlannerOf)
            .Select(own => new Planner(own.Key, [.. own.Select(Length)], own.Sum(run => (double)run["totalDistance"]!)))
            .OrderBy(planner => planner.Lengths.Sum()).ToList();
        return $"{OnTime(planners[0], planners[1..])} {OnDistance(planners)}";
    }

    private static string OnTime(Planner best, List<Planner> others)
    {
        if (best.Lengths.Sum() == others[0].Lengths.Sum()) return $"{best.Name} and {others[0].Name} finish equally soon.";
        var savings = others.Select(other => $"{Saving(best.Lengths.Sum(), other.Lengths.Sum())} less time than {other.Name}");
        int seeds = best.Lengths.Length;
        int wins = Enumerable.Range(0, seeds).Count(seed => others.TrueForAll(other => best.Lengths[seed] < other.Lengths[seed]));
        string certainty = seeds == 1 ? "That is on one seed, so it may be chance."
            : wins == seeds ? $"It is first on all {seeds} seeds."
            : $"It is first on only {wins} of {seeds} seeds, so that may be chance.";
        return $"{best.Name} finishes soonest, in {string.Join(" and ", savings)}. {certainty}";
    }

    private static string OnDistance(List<Planner> byTime)
    {
        var first = byTime[0];
        var shortest = byTime.MinBy(planner => planner.Distance)!;
        return shortest == first
            ? $"No planner drives less than {first.Name}."
            : $"{shortest.Name} drives least: {Saving(shortest.Distance, first.Distance)} less than {first.Name}.";
    }

    private static string Saving(double less, double more) => $"{100 * (1 - less / more):0.#}%";

    private static string PlannerOf(JsonObject run) => (string)run["planner"]!;

    private static double Length(JsonObject run) => (double?)run["seconds"] ?? (double)run["steps"]!;

    private sealed record Planner(string Name, double[] Lengths, double Distance);
}
