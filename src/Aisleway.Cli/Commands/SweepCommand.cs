using System.Collections.Concurrent;
using System.CommandLine;
using Aisleway.Cli.Sweeps;
using Aisleway.Common;

namespace Aisleway.Cli;

internal sealed class SweepCommand : Command
{
    private const string DefaultFolder = "aisleway-sweep";

    private readonly SweepRunner _runner = new();
    private readonly SweepFlags _ranges;
    private readonly SpreadFlags _spread =
        new("Run nothing, and make the tables and the report from the results in these folders.");
    private readonly Option<double?> _target = Flags.Number(
        "--target",
        "Name the smallest fleet that reaches this: orders an hour; for tasks, picks per hour in real time, or else per 100 steps.",
        "N");
    private readonly Option<string> _targetUnit =
        Flags.Choice("--target-unit", "With orders: what throughput counts.", "orders", "lines", "units");
    private readonly Option<double?> _onTime = Flags.OnTime();

    private readonly Option<string> _output = Flags.Text(
        "--output", $"The folder for the results. Runs that it has are not made again. Default {DefaultFolder}.", "DIR");
    private readonly Option<string> _csv = Flags.Output("--csv", "A row for each fleet size. Default: sizes.csv in the folder.");
    private readonly Option<string> _report =
        Flags.Output("--report", "The chart and findings. Default: report.html in the folder.");
    private readonly Option<long> _threads = Flags.Threads();
    private readonly Option<bool> _json = Flags.Json();

    public SweepCommand()
        : base("sweep", "Find how many robots a floor needs. Each of run's flags takes a list (2,5,9) or a range (10..60:10).")
    {
        foreach (var option in (Option[])[_target, _targetUnit, _onTime, _output, _csv, _report, .. _spread.All, _threads, _json])
            Add(option);
        _ranges = new(_runner);
        _ranges.AddTo(this);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        _spread.Check(parsed);
        if (parsed.GetValue(_target) <= 0) throw new InputException("--target must be above 0");
        if (parsed.GetResult(_target)?.Tokens[0].Value is { } target && Numbers.IsAmbiguous(target, '.'))
            throw new InputException(Numbers.Objection("--target", target));
        if (parsed.GetValue(_spread.Merge) is [_, ..] paths) return Merge(parsed, paths);

        var (share, shares) = _spread.ShareOf(parsed);
        var plan = _ranges.Read(parsed, needsOrders: parsed.Has(_targetUnit));
        var folder = new SweepFolder(parsed.GetValue(_output) ?? DefaultFolder);
        OutputFile.CheckDistinct(
            plan.Axes.SelectMany(axis => axis.Choices).Select(choice => choice.Text),
            [parsed.GetValue(_csv), parsed.GetValue(_report)]);
        folder.Begin(plan);
        var runs = plan.RunsWithTrials();
        var ours = runs.Index().Where(run => run.Index % shares == share).ToList();
        var entries = Read(ours.Select(run => run.Item), [folder]);
        // One mixed fleet may lie on two curves.
        var left = ours.Where(run => !entries.ContainsKey(run.Item.Name)).DistinctBy(run => run.Item.Name).ToList();
        if (parsed.GetValue(_spread.Commands))
        {
            _spread.PrintCommands(parsed, left.Select(run => run.Index), runs.Length);
            return ExitStatus.Done;
        }

        if (!Run(parsed, folder, [.. left.Select(run => run.Item)], entries))
        {
            Console.Error.WriteLine("Interrupted. The finished runs are kept, and the same command carries on.");
            return ExitStatus.NoAnswer;
        }
        if (!parsed.Has(_spread.Shard)) return Conclude(parsed, plan, entries, folder);
        _spread.PrintShard(parsed, left.Count);
        return ExitStatus.Done;
    }

    /// <summary>The results that some folders have, by their runs' names.</summary>
    private static ConcurrentDictionary<string, SweepEntry> Read(IEnumerable<SweepRun> runs, SweepFolder[] folders)
    {
        ConcurrentDictionary<string, SweepEntry> entries = [];
        foreach (var run in runs)
        {
            var entry = folders.Select(folder => folder.Read(run)).FirstOrDefault(found => found is not null);
            if (entry is not null) entries[run.Name] = entry;
        }
        return entries;
    }

    /// <summary>Makes runs, and adds their results to the folder and the entries. Returns false if it is interrupted.</summary>
    private bool Run(ParseResult parsed, SweepFolder folder, SweepRun[] runs, ConcurrentDictionary<string, SweepEntry> entries)
    {
        using var interruption = new Interruption();
        int done = 0;
        ProgressBar.Show("Runs done", runs.Length, isWanted: !parsed.GetValue(_json), showProgress => Sweep.InParallel(
            [.. runs.OrderByDescending(run => run.Count)],
            Flags.ThreadCount(parsed.GetValue(_threads)),
            (run, threads) =>
            {
                var entry = _runner.Run(run, threads, interruption.Token);
                if (entry.Result.Status == RunStatus.Interrupted) return;
                folder.Write(run, entry);
                entries[run.Name] = entry;
                showProgress(Interlocked.Increment(ref done));
            },
            interruption.Token));
        return !interruption.Token.IsCancellationRequested;
    }

    private int Merge(ParseResult parsed, string[] paths)
    {
        if (_ranges.AreGiven(parsed)) throw new InputException("--merge takes the ranges from its first folder, so leave them out");
        SweepFolder[] folders = [.. paths.Select(path => new SweepFolder(path))];
        var plans = Array.ConvertAll(folders, folder => folder.ReadPlan());
        if (Array.FindIndex(plans, plan => !plan.MakesSameRunsAs(plans[0])) is > 0 and var odd)
            throw new InputException($"this folder holds another sweep than {paths[0]}", paths[odd]);
        if (parsed.GetValue(_output) is not { } output) return Gather(parsed, plans[0], folders[1..], folders[0]);
        var merged = new SweepFolder(output);
        merged.Begin(plans[0]);
        return Gather(parsed, plans[0], folders, merged);
    }

    /// <summary>Copies the results that one folder lacks from others, if that makes it whole.</summary>
    private int Gather(ParseResult parsed, SweepPlan plan, SweepFolder[] sources, SweepFolder output)
    {
        var entries = Read(plan.Runs(), [output]);
        var lacking = plan.Runs().Where(run => !entries.ContainsKey(run.Name)).ToList();
        foreach (var (name, entry) in Read(lacking, sources)) entries[name] = entry;
        if (lacking.FindAll(run => !entries.ContainsKey(run.Name)) is [var example, ..] missing)
        {
            Console.Error.WriteLine(
                $"error: {missing.Count} of {plan.Runs().Count()} runs have no result yet, "
                + $"such as: run {string.Join(' ', example.Arguments)}");
            return ExitStatus.NoAnswer;
        }
        foreach (var run in lacking) output.Write(run, entries[run.Name]);
        return Conclude(parsed, plan, entries, output);
    }

    private int Conclude(ParseResult parsed, SweepPlan plan, IReadOnlyDictionary<string, SweepEntry> entries, SweepFolder output)
    {
        var unit = Enum.Parse<TargetUnit>(parsed.GetValue(_targetUnit)!, ignoreCase: true);
        var goal = new SweepGoal(parsed.GetValue(_target), unit, parsed.GetValue(_onTime) ?? Sweep.DefaultOnTime);
        var results = new SweepResults([.. plan.Runs().Select(run => (run, entries[run.Name]))], goal);
        return Present(parsed, results, plan.Title(), output);
    }

    private int Present(ParseResult parsed, SweepResults results, string title, SweepFolder output)
    {
        string csvPath = parsed.GetValue(_csv) ?? output.PathOf("sizes.csv");
        string reportPath = parsed.GetValue(_report) ?? output.PathOf("report.html");
        using var sizes = new OutputFile(csvPath);
        using var runs = new OutputFile(output.PathOf("runs.csv"));
        using var report = new OutputFile(reportPath);
        sizes.Complete(results.WriteSizes);
        runs.Complete(results.WriteRuns);
        report.Complete(stream => results.WriteReport(stream, title));
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(results.ToJson().ToJsonString());
        }
        else
        {
            results.Print();
            Console.WriteLine($"Table:  {Path.GetFullPath(csvPath)}\nReport: {Path.GetFullPath(reportPath)}");
        }
        bool hasTarget = results.Curves.Any(curve => curve.Target is not null);
        return hasTarget && results.Curves.All(curve => curve.Needed is null) ? ExitStatus.NoAnswer : ExitStatus.Done;
    }
}
