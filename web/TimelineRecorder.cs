using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Checking;

namespace Aisleway.Viewer;

/// <summary>Records a run in real time. Its frames go straight to the packer, as writing and parsing them is slow.</summary>
internal sealed class TimelineRecorder(Fleet fleet) : IRunRecorder
{
    private readonly TimelinePacker _packer = new(HeaderOf(fleet));
    private readonly TimelineFrame _frame = new();

    public void Record(FleetStep step)
    {
        if (_packer.IsCutShort) return;
        _frame.Begin(fleet.Warehouse.Clock.SecondsAt(step.Number));
        var drives = fleet.Warehouse.Drives!;
        for (int robot = 0; robot < fleet.Robots.Count; robot++)
        {
            var (x, y, heading) = drives.PlacementOf(robot);
            // Rounded as in a timeline, so that the run's report and the view of its file agree.
            _frame.Poses.Add(new(
                Math.Round(x, TimelineWriter.MetreDecimals), Math.Round(y, TimelineWriter.MetreDecimals),
                Math.Round(heading, TimelineWriter.DegreeDecimals)));
        }
        foreach (int charge in fleet.Warehouse.Batteries?.Charges ?? []) _frame.Charges.Add(charge);
        _frame.Events.AddRange(step.Events.ToArray().Select(ToTimeline).OrderBy(happening => happening.Time));
        _packer.Add(_frame);
    }

    public void Write(Stream output, string title, JsonObject summary) => _packer.WritePage(output, title, summary);

    public void Dispose() { }

    private TripEvent ToTimeline(FleetEvent happening) => new(
        JsonNamingPolicy.CamelCase.ConvertName(happening.Kind.ToString()), happening.Seconds ?? _frame.Seconds, happening.TaskId,
        happening.Robot, happening.Kind == FleetEventKind.Open ? happening.Station : happening.Cell)
    {
        Order = happening.OrderId,
        Receipt = happening.ReceiptId,
        Sku = happening.Sku,
        Units = happening.Sku is null ? null : happening.Units,
        Lines = happening.Lines,
    };

    private static JsonElement HeaderOf(Fleet fleet)
    {
        using var header = new MemoryStream();
        new TimelineWriter(header, fleet).Dispose();
        return JsonElement.Parse(header.ToArray());
    }
}
