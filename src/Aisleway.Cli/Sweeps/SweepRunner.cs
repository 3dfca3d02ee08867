using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Simulation;

namespace Aisleway.Cli.Sweeps;

/// <summary>Makes a sweep's runs just as <c>aisleway run</c> would. One instance serves one thread.</summary>
internal sealed class SweepRunner
{
    private readonly Command _command = new("sweep");
    private readonly Option<long> _steps = Flags.Steps("Stop each run after this many steps, even with tasks left.");

    public SweepRunner()
    {
        Fleet.AddTo(_command);
        foreach (var option in (Option[])[.. Site.All, _steps]) _command.Add(option);
    }

    public FleetFlags Fleet { get; } = new();

    public SiteFlags Site { get; } = new();

    /// <summary>The flags that a sweep can vary.</summary>
    public Option[] Settings => [.. Fleet.Settings, .. Fleet.FloorSettings, .. Site.All, _steps];

    public ParseResult Parse(SweepRun run) => Parse(run.Arguments);

    public ParseResult Parse(string[] arguments) => Arguments.Parse(_command, arguments);

    /// <summary>A run's figures, or the reason why it is refused; null if it is interrupted.</summary>
    public JsonObject? Run(SweepRun run, int threads, CancellationToken cancellation)
    {
        var parsed = Parse([.. run.Arguments, $"--threads={threads}"]);
        try
        {
            if (Site.PathOf(parsed) is { } site) return RunOnSite(parsed, site, cancellation);
            var (setup, goods) = Fleet.ReadWithGoods(parsed, Fleet.Seed(parsed));
            var fleet = setup.NewFleet();
            var summary = fleet.Run(lastStep: parsed.LastStep(_steps), cancellation: cancellation);
            if (cancellation.IsCancellationRequested) return null;
            // A merge has only the results, so they say what they rest on.
            var figures = SummaryJson.Of(summary, fleet.Outcome ?? "step-limit");
            figures["assumptions"] = new JsonArray([.. new Assumptions(parsed, setup, goods).All().Select(text => (JsonNode)text)]);
            if (setup.Orders.Count > 0) figures["orderBound"] = OrderBound(setup);
            if (Fleet.Orders.TakesPeakHour(parsed)) figures["peakHour"] = true;
            return figures;
        }
        catch (InputException refusal)
        {
            return SummaryJson.Of(refusal);
        }
    }

    private JsonObject? RunOnSite(ParseResult parsed, string site, CancellationToken cancellation)
    {
        var fleet = Site.NewFleet(parsed, site, Fleet);
        string status = fleet.RunTo(parsed.LastStep(_steps), onStep: null, cancellation);
        if (cancellation.IsCancellationRequested) return null;
        var figures = SiteJson.Of(fleet, status);
        figures["assumptions"] = new JsonArray([.. Assumptions.OnSite(parsed, fleet).Select(text => (JsonNode)text)]);
        figures["lastRelease"] = fleet.LastRelease;
        return figures;
    }

    /// <summary>The time that some order needs in any fleet, as one picker takes all its units after its release.</summary>
    private static double OrderBound(FleetSetup setup) => (setup.Options.Kinematics?.StepTime ?? 1)
        * setup.Orders.Max(order => order.Release + order.Lines.Sum(line => (double)line.Units) * setup.Options.Orders!.UnitTime);
}
