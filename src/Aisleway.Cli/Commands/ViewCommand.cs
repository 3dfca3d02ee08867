using System.CommandLine;
using Aisleway.Formats;
using Aisleway.Viewer;

namespace Aisleway.Cli;

internal sealed class ViewCommand : Command
{
    private readonly Argument<string?> _trace =
        Flags.File("trace", "A trace or a timeline, from this program or any other.", ArgumentArity.ExactlyOne);

    private readonly Option<string> _report = Flags.Output("--report", "The page to write. Default: the file's name, as .html.");

    public ViewCommand()
        : base("view", "Draw a trace or a timeline as a page with a replay, figures and charts.")
    {
        Add(_trace);
        Add(_report);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        string path = parsed.GetValue(_trace)!, reportPath = parsed.GetValue(_report) ?? Path.ChangeExtension(path, ".html");
        OutputFile.CheckDistinct([path], [reportPath]);
        using var text = new StreamReader(TextFile.Open(path));
        using var page = new OutputFile(reportPath);
        var lines = new JsonLines(text, path);
        var outcome = TimelineReader.IsOne(lines) ? DrawTimeline(lines, path, page) : DrawTrace(lines, path, page);
        if (outcome.BrokenRule is not null) Console.Error.WriteLine($"{path}, line {outcome.Line}: {outcome.BrokenRule}");
        if (outcome.DrawnUpTo is null) return ExitStatus.NoAnswer;

        string extent = outcome.BrokenRule is null ? "" : $" (up to {outcome.DrawnUpTo})";
        Console.WriteLine($"Report: {Path.GetFullPath(reportPath)}{extent}");
        return outcome.BrokenRule is null ? ExitStatus.Done : ExitStatus.NoAnswer;
    }

    private static Outcome DrawTrace(JsonLines lines, string path, OutputFile page)
    {
        using var report = new TraceReport(new(lines));
        var outcome = new Outcome(report.Verdict.BrokenRule, report.Verdict.Line);
        if (report.LastLegalStep is null && outcome.BrokenRule is null)
            throw new InputException("the trace has a header, but no step to show", path);
        if (report.LastLegalStep is not { } step) return outcome;
        page.Complete(stream => report.Write(stream, Path.GetFileName(path)));
        return outcome with { DrawnUpTo = $"step {step}" };
    }

    private static Outcome DrawTimeline(JsonLines lines, string path, OutputFile page)
    {
        var report = new TimelineReport(new(lines));
        var outcome = new Outcome(report.Verdict.BrokenRule, report.Verdict.Line);
        if (report.LastLegalTime is null && outcome.BrokenRule is null)
            throw new InputException("the timeline has a header, but no frame to show", path);
        if (report.LastLegalTime is not { } seconds) return outcome;
        page.Complete(stream => report.Write(stream, Path.GetFileName(path)));
        return outcome with { DrawnUpTo = $"{seconds:0.###} s" };
    }

    private sealed record Outcome(string? BrokenRule, int? Line, string? DrawnUpTo = null);
}
