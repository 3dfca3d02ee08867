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
        string noun = verdict.Work.Transports == verdict.Work.Tasks ? "Transports" : "Tasks";
        string rate = verdict.Work.Transports > 0 ? $" {noun} an hour: {verdict.TasksPerHour:N0}." : "";
        string use = verdict.StationUse is { } share ? $" Station use: {100 * share:N0}%." : "";
        string summary = $"Seconds: {verdict.Seconds:N1}. {DescribeWork(verdict)}Metres: {verdict.Metres:N0}.{rate}{use}";
        return OutcomeOf(verdict, path, summary, new()
        {
            ["seconds"] = verdict.Seconds,
            ["metres"] = Math.Round(verdict.Metres, 4),
            ["tasksPerHour"] = verdict.TasksPerHour,
            ["stationUse"] = verdict.StationUse ?? 0,
            ["rides"] = verdict.Rides,
            ["leastCharge"] = verdict.LeastCharge,
        });
    }

    private static Outcome CheckTrace(JsonLines lines, string path)
    {
        var verdict = new TraceReader(lines).Check();
        string summary = $"Steps: {verdict.Steps:N0}. {DescribeWork(verdict)}Distance: {verdict.TotalDistance:N0}.";
        return OutcomeOf(verdict, path, summary, new() { ["steps"] = verdict.Steps, ["totalDistance"] = verdict.TotalDistance });
    }

    private static Outcome OutcomeOf(Verdict verdict, string path, string summary, JsonObject figures)
    {
        figures["robots"] = verdict.Robots;
        figures["tasks"] = verdict.Work.Tasks;
        figures["tasksDone"] = verdict.TasksDone;
        figures["ordersDone"] = verdict.OrdersDone;
        figures["unitsPicked"] = verdict.Work.UnitsPicked;
        figures["lifts"] = verdict.Work.Lifts;
        figures["line"] = verdict.Line;
        return new(verdict.Line is null ? path : $"{path}, line {verdict.Line}", verdict.BrokenRule, summary, figures);
    }

    private static string DescribeWork(Verdict verdict)
    {
        var work = verdict.Work;
        string ofRobots = $"Robots: {verdict.Robots:N0}. ", ofTasks = $"Tasks done: {verdict.TasksDone:N0} of {work.Tasks:N0}. ";
        if (!work.HasOrdersOrReceipts) return ofRobots + ofTasks;
        string ofOrders = $"Orders done: {verdict.OrdersDone:N0} of {work.Orders:N0}. Units picked: {work.UnitsPicked:N0}. ";
        string ofReceipts = work.Receipts > 0 ? $"Units stowed: {work.UnitsStowed:N0}. " : "";
        return $"{ofRobots}{(work.Tasks > 0 ? ofTasks : "")}{ofOrders}{ofReceipts}Lifts: {work.Lifts:N0}. ";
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

    private sealed record Outcome(string Place, string? BrokenRule, string Summary, JsonObject Figures);
}
