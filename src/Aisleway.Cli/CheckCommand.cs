using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Formats;

namespace Aisleway.Cli;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string?> _file = Flags.File("file", "A trace, as 'run --trace' writes it.", ArgumentArity.ExactlyOne);
    private readonly Option<bool> _json = Flags.Json();

    public CheckCommand()
        : base("check", "Replay a trace and name the first broken rule.")
    {
        Add(_file);
        Add(_json);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_file)!;
        using var reader = new StreamReader(TextFile.Open(path));
        var verdict = new TraceChecker(reader, path).Check();
        if (verdict.BrokenRule is not null) Console.Error.WriteLine($"{path}, line {verdict.Line}: {verdict.BrokenRule}");
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(ToJson(verdict).ToJsonString());
        }
        else if (verdict.BrokenRule is null)
        {
            Console.WriteLine($"{path} breaks no rule. Steps: {verdict.Steps:N0}. Robots: {verdict.Robots:N0}. "
                + $"Tasks done: {verdict.TasksDone:N0} of {verdict.Tasks:N0}. Distance: {verdict.TotalDistance:N0}.");
        }
        return verdict.BrokenRule is null ? ExitStatus.Done : ExitStatus.NoAnswer;
    }

    private static JsonObject ToJson(TraceVerdict verdict) => new()
    {
        ["valid"] = verdict.BrokenRule is null,
        ["steps"] = verdict.Steps,
        ["robots"] = verdict.Robots,
        ["tasks"] = verdict.Tasks,
        ["tasksDone"] = verdict.TasksDone,
        ["totalDistance"] = verdict.TotalDistance,
        ["brokenRule"] = verdict.BrokenRule,
        ["line"] = verdict.Line,
    };
}
