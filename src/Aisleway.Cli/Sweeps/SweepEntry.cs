using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Cli.Sweeps;

/// <summary>What a sweep keeps of a run.</summary>
/// <param name="Result">The run's own result.</param>
/// <param name="Notes">What that rests on. A merge has only the results, so they must say.</param>
/// <param name="Figures">Both as they are written, in the run's file and in the table of runs.</param>
internal sealed record SweepEntry(RunResult Result, RunNotes Notes, JsonObject Figures)
{
    public bool IsRefused => Result.Status == RunStatus.Refused;

    /// <summary>The share of the run that one shelf's tasks, one order, or the last release must take.</summary>
    public double BoundShare
    {
        get
        {
            double[] bounds = [Result.Summary.ShelfBound, Notes.OrderBound ?? 0, Notes.LastRelease ?? 0];
            return bounds.Max() / Math.Max(1, Result.Summary.Seconds ?? Result.Summary.Steps);
        }
    }

    /// <summary>Adds the notes to a run's figures.</summary>
    public static SweepEntry Of(RunResult result, RunNotes notes, JsonObject figures)
    {
        if (notes.Assumptions is { } texts) figures["assumptions"] = new JsonArray([.. texts.Select(text => (JsonNode)text)]);
        if (notes.OrderBound is { } bound) figures["orderBound"] = bound;
        if (notes.PeakHour) figures["peakHour"] = true;
        if (notes.WarmUp > 0) figures["warmUp"] = notes.WarmUp;
        if (notes.Trials is { } trials) figures["trials"] = JsonSerializer.SerializeToNode(trials, JsonSerializerOptions.Web);
        return new(result, notes, figures);
    }
}

/// <summary>What a sweep adds to a run's figures. It is stored as JSON, so names and meanings must stay.</summary>
/// <param name="Assumptions">What the run rests on, in sentences; null if it was refused.</param>
/// <param name="OrderBound">See <see cref="RunResult.OrderBound"/>.</param>
/// <param name="PeakHour">Whether the orders are those of the busiest hour.</param>
/// <param name="LastRelease">When the last transport is released, in a stored run that has no bounds.</param>
internal sealed record RunNotes(
    string[]? Assumptions = null, double? OrderBound = null, bool PeakHour = false, double? LastRelease = null)
{
    /// <inheritdoc cref="Measure.WarmUp"/>
    public double WarmUp { get; init; }

    /// <summary>What the same run came to with more of each thing, if that was tried.</summary>
    public Trial[]? Trials { get; init; }
}
