namespace Aisleway.Cli;

/// <summary>What a comparison of planners comes to, in words.</summary>
internal static class CompareVerdict
{
    /// <summary>Planners are judged by the seeds on which all of them finish, as a mean over fewer would flatter one.</summary>
    public static string Of(List<Entrant> entrants)
    {
        var finishers = entrants.FindAll(entrant => entrant.Finished > 0);
        if (finishers.Count == 0) return "No planner finished the work.";
        if (finishers.Count == 1) return $"Only {finishers[0].Name} finished the work.";
        var failedSeeds = finishers.SelectMany(entrant => entrant.Result.Runs)
            .Where(run => run.Status != RunStatus.Finished).Select(run => run.Seed).ToHashSet();
        if (failedSeeds.Count == finishers[0].Result.Runs.Count)
            return "There is no seed on which the planners all finished, so none can be called best.";
        var planners = finishers.Select(entrant => PlannerOf(entrant, failedSeeds))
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

    private static Planner PlannerOf(Entrant entrant, HashSet<long> failedSeeds)
    {
        var runs = entrant.Result.Runs.Where(run => !failedSeeds.Contains(run.Seed)).Select(run => run.Summary).ToList();
        return new(entrant.Name, [.. runs.Select(run => run.Seconds ?? run.Steps)], runs.Sum(run => run.TotalDistance));
    }

    private sealed record Planner(string Name, double[] Lengths, double Distance);
}
