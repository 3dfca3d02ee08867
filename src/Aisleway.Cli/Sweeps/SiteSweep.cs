using Aisleway.Formats.Sites;

namespace Aisleway.Cli.Sweeps;

/// <summary>What a sweep does with a <see cref="SiteFleet"/>.</summary>
internal sealed class SiteSweep(FleetFlags shared)
{
    public SiteFlags Flags { get; } = new(shared.Files);

    public SiteFleet NewFleet(FlagValues given) => Flags.NewFleet(given, given.Layout!, shared);

    public SweepEntry Run(FlagValues given, int lastStep, CancellationToken cancellation)
    {
        var fleet = NewFleet(given);
        var status = fleet.RunTo(lastStep, onStep: null, cancellation);
        var run = fleet.Summarise();
        var summary = new RunSummary
        {
            Seconds = run.Seconds,
            Robots = run.Robots,
            Tasks = run.Tasks,
            TasksDone = run.TasksDone,
            RobotUse = run.RobotUse,
        };
        var notes = new RunNotes([.. Assumptions.OnSite(given, fleet)], LastRelease: fleet.LastRelease);
        var result = new RunResult { Seed = shared.Seed(given), Status = status, Summary = summary };
        return SweepEntry.Of(result, notes, SiteJson.Of(fleet, status));
    }
}
