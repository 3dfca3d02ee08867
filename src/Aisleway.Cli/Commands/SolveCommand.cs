using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Aisleway.Exact;
using Aisleway.Exact.Programs;
using Aisleway.Formats;
using Aisleway.Viewer;

namespace Aisleway.Cli;

internal sealed class SolveCommand : Command
{
    private const double LongestLimit = 1_000_000;

    // The limit covers writing the outputs too, so the search ends early: by this many seconds, and at most this share.
    private const double ReserveSeconds = 0.06, ReservePerAgentAndOutput = 3e-5, LargestReserveShare = 0.2;

    // Even if reading has used the limit up, the search gets this many seconds.
    private const double ShortestSearch = 0.02;

    private readonly Argument<string?> _map = Flags.File(
        "map", "A Moving AI .map file or a roadmap; or a libMultiRobotPlanning .yaml file.", ArgumentArity.ExactlyOne);

    private readonly Argument<string?> _scenario =
        Flags.File("scen", "The starts and goals. A .yaml file has its own.", ArgumentArity.ZeroOrOne);
    private readonly Option<long> _agents =
        Flags.Whole("--agents", "Take the scenario's first N agents. Default: all.", 1, Limits.Robots);
    private readonly SolverFlags _solver = new();
    private readonly Option<double> _timeLimit = new("--time-limit")
    {
        Description = "Wall seconds, everything included. A proof ends the search sooner.",
        HelpName = "S",
        DefaultValueFactory = _ => 10,
    };

    private readonly Option<string> _plan = Flags.Output("--plan", "Write the plan as JSON.");
    private readonly Option<string> _exportSteps = Flags.Output("--export-steps", "Write the plan a line a step: 0:(x,y),(x,y),");
    private readonly Option<string> _exportPaths =
        Flags.Output("--export-paths", "Write the plan a line a robot: Agent 0: (row,column)->");
    private readonly Option<string> _report = Flags.Output("--report", "Write a replay of the plan, as one page.");
    private readonly Option<bool> _json = Flags.Json();

    public SolveCommand()
        : base("solve", "Plan collision-free paths that take each robot from its start to its goal.")
    {
        Add(_map);
        Add(_scenario);
        foreach (var option in (Option[])[_agents, _timeLimit, .. _solver.All, _plan, _exportSteps, _exportPaths, _report, _json])
            Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        using var process = Process.GetCurrentProcess();
        var began = process.StartTime.ToUniversalTime();
        double Seconds() => (DateTime.UtcNow - began).TotalSeconds;
        double limit = parsed.GetValue(_timeLimit);
        if (limit is not (> 0 and <= LongestLimit))
            throw new InputException($"--time-limit must be above 0 and at most {LongestLimit} seconds");
        string mapPath = parsed.GetRequiredValue(_map)!;
        string? scenarioPath = parsed.GetValue(_scenario);
        IntegerProgram? program = null;
        var exact = _solver.ExactOptionsFrom(parsed) with { OnProgram = latest => program = latest };
        int? agents = Flags.IfGiven(parsed.GetValue(_agents));
        var problem = ReadProblem(mapPath, scenarioPath, agents, sharesGoals: _solver.IsApproach(parsed));
        if (problem.Map.Rows is null && (parsed.GetValue(_exportSteps) ?? parsed.GetValue(_exportPaths)) is not null)
            throw new InputException("the text exports hold grid cells, so a roadmap's plan can be written only by --plan");
        Option<string>[] outputFlags = [_plan, _exportSteps, _exportPaths, _report, _solver.ExportModel];
        string[] outputs = [.. outputFlags.Select(parsed.GetValue).OfType<string>()];
        OutputFile.CheckDistinct([mapPath, scenarioPath], outputs);

        using var interruption = new Interruption();
        OutputFile? Open(Option<string> flag) => OutputFile.IfWanted(parsed.GetValue(flag));
        using var plan = Open(_plan);
        using var steps = Open(_exportSteps);
        using var paths = Open(_exportPaths);
        using var report = Open(_report);
        using var model = Open(_solver.ExportModel);
        double writingSeconds = ReserveSeconds + ReservePerAgentAndOutput * problem.AgentCount * outputs.Length;
        double reserve = Math.Min(LargestReserveShare * limit, writingSeconds);
        var timeLeft = TimeSpan.FromSeconds(Math.Max(ShortestSearch, limit - reserve - Seconds()));
        var solution = SolveDisplay.WithProgress(
            !parsed.GetValue(_json), progress => _solver.Solve(parsed, problem, timeLeft, exact, progress, interruption.Token));

        string objective = _solver.ObjectiveName(parsed);
        var figures = Figures(solution, objective, problem.AgentCount, Seconds());
        if (program is not null && exact is { Method: not Method.Auto, Split: 1 })
        {
            figures["variables"] = program.Variables.Count;
            figures["constraints"] = program.Rows.Count;
            model?.Complete(stream => ModelWriter.Write(stream, parsed.GetValue(_solver.ExportModel)!, program));
        }
        if (solution.Cost is not null)
        {
            plan?.Complete(stream => PlanWriter.WriteJson(stream, problem.Map, solution.RawPaths));
            steps?.Complete(stream => PlanWriter.WriteSteps(stream, problem.Map, solution.RawPaths));
            paths?.Complete(stream => PlanWriter.WritePaths(stream, problem.Map, solution.RawPaths));
            report?.Complete(stream =>
                PlanReport.Write(stream, Path.GetFileName(scenarioPath ?? mapPath), problem.Map, solution.RawPaths, figures));
        }
        figures["seconds"] = Seconds();
        if (parsed.GetValue(_json)) Console.WriteLine(figures.ToJsonString());
        else SolveDisplay.PrintSummary(solution, objective, problem.AgentCount, Seconds(), outputs.Where(File.Exists));
        return solution.Cost is null ? ExitStatus.NoAnswer : ExitStatus.Done;
    }

    private static RoutingProblem ReadProblem(string mapPath, string? scenarioPath, int? agents, bool sharesGoals)
    {
        RoutingProblem ReadAlone(TextFile file)
        {
            if (YamlInstance.IsOne(file)) return new YamlInstance(file).Read(agents, sharesGoals);
            RouteMapReader.Read(file);
            throw file.Refuse("a map needs its starts and goals too: aisleway solve MAP SCEN");
        }

        if (scenarioPath is null) return InputFile.Read(mapPath, ReadAlone);
        var map = InputFile.Read(mapPath, RouteMapReader.Read);
        return InputFile.Read(scenarioPath, file => AgentReader.Read(map, file, agents, sharesGoals));
    }

    private static JsonObject Figures(Solution solution, string objective, int agents, double seconds) => new()
    {
        ["status"] = SolveDisplay.NameOf(solution.Status),
        ["objective"] = objective,
        ["agents"] = agents,
        ["cost"] = solution.Cost,
        ["lowerBound"] = solution.LowerBound,
        ["seconds"] = seconds,
    };
}
