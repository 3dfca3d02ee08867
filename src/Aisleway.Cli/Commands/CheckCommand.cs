using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Formats;

namespace Aisleway.Cli;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string[]> _files = new("files")
    {
        Description = "A trace or a timeline; or a plan, its map and its scenario (or its .yaml file), in any order.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<long> _horizon = Flags.Horizon("Check a plan for an approach objective, with this many time points.");
    private readonly Option<bool> _json = Flags.Json();

    public CheckCommand()
        : base("check", "Replay a trace, a timeline or a plan, and name the first broken rule.")
    {
        Add(_files);
        Add(_horizon);
        Add(_json);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        var outcome = parsed.GetRequiredValue(_files) switch
        {
            [var run] => CheckRun(run),
            { Length: 2 or 3 } files => CheckPlan([.. files.Select(TextFile.Load)], Flags.IfGiven(parsed.GetValue(_horizon))),
            var files => throw new InputException(
                $"check takes a trace or a timeline, or a plan with its map and scenario, not {string.Join(' ', files)}"),
        };
        outcome.Figures.Insert(0, "valid", outcome.BrokenRule is null);
        outcome.Figures["brokenRule"] = outcome.BrokenRule;
        if (outcome.BrokenRule is not null) Console.Error.WriteLine($"{outcome.Place}: {outcome.BrokenRule}");
        if (parsed.GetValue(_json)) Console.WriteLine(outcome.Figures.ToJsonString());
        else if (outcome.BrokenRule is null) Console.WriteLine($"{outcome.Place} breaks no rule. {outcome.Summary}");
        return outcome.BrokenRule is null ? ExitStatus.Done : ExitStatus.NoAnswer;
    }

    private static Outcome CheckRun(string path)
    {
        using var text = new StreamReader(TextFile.Open(path));
        var lines = new JsonLines(text, path);
        return TimelineReader.IsOne(lines) ? CheckTimeline(lines, path) : CheckTrace(lines, path);
    }

    private static Outcome CheckTimeline(JsonLines lines, string path)
    {
        var verdict = new TimelineReader(lines).Check();
        var (rateKey, rate, rateText) = verdict.IsOfSite
            ? ("tasksPerHour", verdict.TasksPerHour, $"Transports an hour: {verdict.TasksPerHour:N0}.")
            : ("stationUse", verdict.StationUse, $"Station use: {100 * verdict.StationUse:N0}%.");
        return new(
            Place(path, verdict.Line),
            verdict.BrokenRule,
            $"Seconds: {verdict.Seconds:N1}. Robots: {verdict.Robots:N0}. "
                + DescribeWork(verdict.Tasks, verdict.TasksDone, verdict.Orders, verdict.Lifts)
                + $"Metres: {verdict.Metres:N0}. {rateText}",
            new()
            {
                ["seconds"] = verdict.Seconds,
                ["robots"] = verdict.Robots,
                ["tasks"] = verdict.Tasks,
                ["tasksDone"] = verdict.TasksDone,
                ["ordersDone"] = verdict.OrdersDone,
                ["unitsPicked"] = verdict.UnitsPicked,
                ["lifts"] = verdict.Lifts,
                ["metres"] = Math.Round(verdict.Metres, 4),
                [rateKey] = rate,
                ["line"] = verdict.Line,
            });
    }

    private static Outcome CheckTrace(JsonLines lines, string path)
    {
        var verdict = new TraceReader(lines).Check();
        return new(
            Place(path, verdict.Line),
            verdict.BrokenRule,
            $"Steps: {verdict.Steps:N0}. Robots: {verdict.Robots:N0}. "
                + DescribeWork(verdict.Tasks, verdict.TasksDone, verdict.Orders, verdict.Lifts)
                + $"Distance: {verdict.TotalDistance:N0}.",
            new()
            {
                ["steps"] = verdict.Steps,
                ["robots"] = verdict.Robots,
                ["tasks"] = verdict.Tasks,
                ["tasksDone"] = verdict.TasksDone,
                ["ordersDone"] = verdict.OrdersDone,
                ["unitsPicked"] = verdict.UnitsPicked,
                ["lifts"] = verdict.Lifts,
                ["totalDistance"] = verdict.TotalDistance,
                ["line"] = verdict.Line,
            });
    }

    private static string DescribeWork(int tasks, int tasksDone, OrderTotals orders, long lifts)
    {
        string ofTasks = $"Tasks done: {tasksDone:N0} of {tasks:N0}. ";
        if (orders.IsEmpty) return ofTasks;
        string ofOrders = $"Orders done: {orders.Times.Count:N0} of {orders.Count:N0}. Units picked: {orders.UnitsPicked:N0}. ";
        string ofReceipts = orders.Receipts > 0 ? $"Units stowed: {orders.UnitsStowed:N0}. " : "";
        return $"{(tasks > 0 ? ofTasks : "")}{ofOrders}{ofReceipts}Lifts: {lifts:N0}. ";
    }

    private static Outcome CheckPlan(List<TextFile> files, int? horizon)
    {
        TextFile Take(Predicate<TextFile> isOne, string kind)
        {
            var file = files.Find(isOne)
                ?? throw new InputException($"none of {string.Join(", ", files.Select(other => other.Name))} is {kind}");
            files.Remove(file);
            return file;
        }

        var instance = files.Count == 2
            ? new YamlInstance(
                Take(YamlInstance.IsOne, "a .yaml instance; check takes a plan with that, or with a map and a scenario"))
            : null;
        var map = instance?.Map ?? RouteMapReader.Read(Take(RouteMapReader.IsOne, "a map or a roadmap"));
        var plan = Take(PlanReader.IsOne, "a plan");
        int[][] paths = PlanReader.Read(plan, map);
        bool sharesGoals = horizon is not null;
        var problem = instance?.Read(paths.Length, sharesGoals) ?? AgentReader.Read(map, files[0], paths.Length, sharesGoals);
        var verdict = PlanChecker.Check(problem.Trips, paths, horizon);
        var outcome = new Outcome(
            plan.Name!,
            verdict.BrokenRule,
            $"Agents: {verdict.Agents:N0}. Total time: {verdict.TotalTime:N0}. Makespan: {verdict.Makespan:N0}. "
                + $"Total distance: {verdict.TotalDistance:N0}. Max distance: {verdict.MaxDistance:N0}.",
            new()
            {
                ["agents"] = verdict.Agents,
                ["totalTime"] = verdict.TotalTime,
                ["makespan"] = verdict.Makespan,
                ["totalDistance"] = verdict.TotalDistance,
                ["maxDistance"] = verdict.MaxDistance,
            });
        if (horizon is null || verdict.BrokenRule is not null || map.Rows is null) return outcome;
        var (linear, squared) = PlanChecker.ApproachCosts(problem.Trips, paths, horizon.Value);
        (outcome.Figures["approach"], outcome.Figures["approachSquared"]) = (linear, squared);
        return outcome with { Summary = $"{outcome.Summary} Approach: {linear:N0}. Squared: {squared:N0}." };
    }

    private static string Place(string path, int? line) => line is null ? path : $"{path}, line {line}";

    private sealed record Outcome(string Place, string? BrokenRule, string Summary, JsonObject Figures);
}
