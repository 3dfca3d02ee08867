using System.CommandLine;
using Aisleway.Formats;
using Aisleway.Viewer;

namespace Aisleway.Cli;

internal sealed class ViewCommand : Command
{
    private readonly Argument<string?> _trace =
        Flags.File("trace", "A trace, from this program or any other.", ArgumentArity.ExactlyOne);

    private readonly Option<string> _report = Flags.Output("--report", "The page to write. Default: the trace's name, as .html.");

    public ViewCommand()
        : base("view", "Draw a trace as a page with a replay, figures and charts.")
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
        using var report = new TraceReport(new(text, path));
        var verdict = report.Verdict;
        if (verdict.BrokenRule is not null) Console.Error.WriteLine($"{path}, line {verdict.Line}: {verdict.BrokenRule}");
        else if (report.LastLegalStep is null) throw new InputException("the trace has a header, but no step to show", path);
        if (report.LastLegalStep is null) return ExitStatus.NoAnswer;

        page.Complete(stream => report.Write(stream, Path.GetFileName(path)));
        string extent = verdict.BrokenRule is null ? "" : $" (up to step {report.LastLegalStep})";
        Console.WriteLine($"Report: {Path.GetFullPath(reportPath)}{extent}");
        return verdict.BrokenRule is null ? ExitStatus.Done : ExitStatus.NoAnswer;
    }
}
