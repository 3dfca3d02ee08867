using Aisleway.Formats;

namespace Aisleway.Tests;

internal static class SiteRuns
{
    /// <summary>Runs a fleet to its end, has the validator judge its timeline, and returns its events.</summary>
    public static List<SiteEvent> Finish(this SiteFleet fleet, string about = "")
    {
        List<SiteEvent> all = [];
        using var timeline = new MemoryStream();
        using (var writer = new SiteTimelineWriter(timeline, fleet))
        {
            var status = fleet.RunTo(
                fleet.Setup.Clock.TickOfSeconds(20_000),
                events =>
                {
                    writer.Write(events);
                    all.AddRange(events);
                });
            Assert.True(status == RunStatus.Finished, $"{about} {status}: {fleet.Stall}");
        }
        timeline.Position = 0;
        var verdict = new TimelineReader(new StreamReader(timeline), null).Check();
        Assert.True(verdict.BrokenRule is null, $"{about} {verdict.BrokenRule}");
        Assert.Equal(fleet.Summarise().Tasks, verdict.TasksDone);
        return all;
    }
}
