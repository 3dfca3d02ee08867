using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Formats;

namespace Aisleway.Cli.Sweeps;

/// <summary>Makes a sweep's runs just as <c>aisleway run</c> would. One instance serves one thread.</summary>
internal sealed class SweepRunner
{
    private readonly Command _command = new("sweep");
    private readonly Option<long> _steps = Flags.Steps("Stop each run after this many steps, even with tasks left.");

    public SweepRunner()
    {
        Fleet.AddTo(_command);
        _command.Add(_steps);
    }

    public FleetFlags Fleet { get; } = new();

    /// <summary>The flags that a sweep can vary.</summary>
    public Option[] Settings => [.. Fleet.Settings, .. Fleet.FloorSettings, _steps];

    public ParseResult Parse(SweepRun run) => Parse(run.Arguments);

    public ParseResult Parse(string[] arguments) => Arguments.Parse(_command, arguments);

    /// <summary>A run's figures, or the reason why it is refused; null if it is interrupted.</summary>
    public JsonObject? Run(SweepRun run, int threads, CancellationToken cancellation)
    {
        var parsed = Parse([.. run.Arguments, $"--threads={threads}"]);
        try
        {
            var fleet = Fleet.Read(parsed, Fleet.Seed(parsed)).NewFleet();
            var summary = fleet.Run(lastStep: parsed.LastStep(_steps), cancellation: cancellation);
            return cancellation.IsCancellationRequested ? null : SummaryJson.Of(summary, fleet.Outcome ?? "step-limit");
        }
        catch (InputException refusal)
        {
            return SummaryJson.Of(refusal);
        }
    }
}
