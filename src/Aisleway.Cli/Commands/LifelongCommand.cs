using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.League;

namespace Aisleway.Cli;

internal sealed class LifelongCommand : Command
{
    private const int DefaultSteps = 5000;

    // Every move is kept for the result file.
    private const long MostMoves = 500_000_000;

    private readonly Argument<string?> _problem =
        Flags.File("problem", "A problem file of the 2023 or 2024 edition.", ArgumentArity.ExactlyOne);
    private readonly Option<long> _steps = Flags.Whole("--steps", $"The length of the run. Default {DefaultSteps}.", 1, 1_000_000);
    private readonly Option<double?> _stepMs = Flags.Time(
        "--step-ms", "The time limit for a step, all of which is used. Without it, a seed always gives the same result.",
        1, 3_600_000);
    private readonly Option<string> _output = Flags.Output("--output", "Write the edition's result file, at full detail.");
    private readonly Option<long> _threads = Flags.Threads(), _seed = Flags.Seed();
    private readonly Option<bool> _json = Flags.Json();

    public LifelongCommand()
        : base("lifelong", "Run a League of Robot Runners problem, and print the tasks finished.")
    {
        Add(_problem);
        foreach (var option in (Option[])[_steps, _stepMs, _output, _threads, _seed, _json]) Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        var preparation = Stopwatch.StartNew();
        var problem = LeagueReader.Read(parsed.GetValue(_problem)!);
        int steps = Flags.IfGiven(parsed.GetValue(_steps)) ?? DefaultSteps;
        if ((long)steps * problem.Starts.Length > MostMoves)
            throw new InputException(
                $"{steps} steps of {problem.Starts.Length} robots are too many; their product may be at most {MostMoves}");
        OutputFile.CheckDistinct(problem.Files, [parsed.GetValue(_output)]);
        using var output = OutputFile.IfWanted(parsed.GetValue(_output));
        using var interruption = new Interruption();
        TimeSpan? limit = parsed.GetValue(_stepMs) is { } budget ? TimeSpan.FromMilliseconds(budget) : null;
        var run = new LeagueRun(
            problem, steps, limit, TimeProvider.System, parsed.GetValue(_seed), Flags.ThreadCount(parsed.GetValue(_threads)));
        // What preparation has left behind would otherwise be collected in the middle of a step.
        GC.Collect();
        preparation.Stop();

        ProgressBar.Show("Steps", steps, isWanted: !parsed.GetValue(_json), showProgress =>
        {
            while (!run.IsOver && !interruption.Token.IsCancellationRequested)
            {
                run.Step();
                showProgress(run.Moves.Count);
            }
        });
        output?.Complete(stream => ResultJson.Write(stream, run));
        if (parsed.GetValue(_json)) Console.WriteLine(Figures(run, preparation.Elapsed).ToJsonString());
        else Print(run, preparation.Elapsed, parsed.GetValue(_output));
        return run.IsOver ? ExitStatus.Done : ExitStatus.NoAnswer;
    }

    private static JsonObject Figures(LeagueRun run, TimeSpan preparation) => new()
    {
        ["status"] = run.IsOver ? "finished" : "interrupted",
        ["edition"] = run.Problem.Edition,
        ["robots"] = run.Problem.Starts.Length,
        ["steps"] = run.Moves.Count,
        ["tasksDone"] = run.Rules.Finished,
        ["overruns"] = run.Overruns,
        ["stepsLost"] = run.LostSteps.Count,
        ["preparationSeconds"] = preparation.TotalSeconds,
        ["planningSeconds"] = run.StepSeconds.Sum(),
    };

    private static void Print(LeagueRun run, TimeSpan preparation, string? outputPath)
    {
        FigureTable.Print(
        [
            ("Tasks finished", $"{run.Rules.Finished:N0}",
                $"by {run.Problem.Starts.Length:N0} robots, under the {run.Problem.Edition} rules"),
            ("Steps", $"{run.Moves.Count:N0}", run.IsOver ? "" : "interrupted"),
            ("Overruns", $"{run.Overruns:N0}", $"which cost {run.LostSteps.Count:N0} steps"),
            ("Preparation", $"{preparation.TotalSeconds:N1} s", ""),
            ("Planning time", $"{run.StepSeconds.Sum():N1} s", ""),
        ]);
        if (outputPath is not null) Console.WriteLine($"Result: {Path.GetFullPath(outputPath)}");
    }
}
