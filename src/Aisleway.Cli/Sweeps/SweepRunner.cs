using System.CommandLine;
using Aisleway.Formats;

namespace Aisleway.Cli.Sweeps;

/// <summary>Makes a sweep's runs, each from the scenario that <c>aisleway run</c> would make. Threads may share it.</summary>
internal sealed class SweepRunner
{
    // In seconds: for a floor to fill with robots at work, and for the last orders to come out.
    private const double WarmUp = 300;

    private readonly Option<long> _steps = Flags.Steps("Stop each run after this many steps, even with tasks left.");

    public FleetFlags Fleet { get; } = new();

    /// <summary>The flags that a sweep can vary.</summary>
    public Option[] Settings => [.. Fleet.Settings, .. Fleet.FloorSettings, _steps];

    /// <summary>Some settings, and whatever their scenario file adds.</summary>
    public FlagValues Given(FlagValues values) => ScenarioFlag.Complete(values, Fleet.Files);

    public SweepEntry Run(SweepRun run, int threads, CancellationToken cancellation)
    {
        var given = Given(run.Values);
        try
        {
            var (scenario, source) = Fleet.ReadWithSource(given);
            scenario = scenario with { Options = scenario.Options with { Threads = threads }, LastStep = given.LastStep(_steps) };
            var result = scenario.Run(cancellation);
            string[] assumptions =
                [.. new Assumptions(given, scenario, source).All(result.Summary)];
            bool isPeakHour = Fleet.Orders.Period.TakesPeakHour(given);
            var notes = new RunNotes(assumptions, result.OrderBound, isPeakHour)
            {
                WarmUp = isPeakHour && result.Summary.Seconds is not null ? WarmUp : 0,
                Trials = run.HasTrials && result.IsSound ? [.. Trial.Make(scenario, result, cancellation)] : null,
            };
            if (cancellation.IsCancellationRequested) result = result with { Status = RunStatus.Interrupted };
            return SweepEntry.Of(result, notes, SummaryJson.Of(result));
        }
        catch (InputException refusal)
        {
            var result = RunResult.Of(refusal, Fleet.Seed(given));
            return new(result, new(), SummaryJson.Of(result));
        }
    }
}
