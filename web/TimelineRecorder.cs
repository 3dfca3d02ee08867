using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Formats;

namespace Aisleway.Viewer;

/// <summary>Records a run in real time. Its frames go straight to the packer, as writing and parsing them is slow.</summary>
internal sealed class TimelineRecorder(Fleet fleet) : IRunRecorder
{
    private readonly TimelinePacker _packer = PackerFor(fleet);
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
        foreach (double charge in fleet.Warehouse.Batteries?.Charges ?? []) _frame.Charges.Add(charge);
        _frame.Events.AddRange(step.Events.ToArray().Select(ToTimeline).OrderBy(happening => happening.Time));
        _packer.Add(_frame);
    }

    public void Write(Stream output, string title, JsonObject summary) => _packer.WritePage(output, title, summary);

    public void Dispose() { }

    private static string NameOf(Cell cell) => ReplayedGrid.NameOf(cell.X, cell.Y);

    private TripEvent ToTimeline(FleetEvent happening) => new(
        JsonNamingPolicy.CamelCase.ConvertName(happening.Kind.ToString()), happening.Seconds ?? _frame.Seconds, happening.TaskId,
        happening.Robot)
    {
        Shelf = NameOf(happening.Cell),
        Node = NameOf(happening.Cell),
        Station = happening.Station is { } station ? NameOf(station) : null,
        Order = happening.OrderId,
        Receipt = happening.ReceiptId,
        Sku = happening.Sku,
        Units = happening.Sku is null ? null : happening.Units,
        Lines = happening.Lines,
    };

    private static TimelinePacker PackerFor(Fleet fleet)
    {
        using var header = new MemoryStream();
        new TimelineWriter(header, fleet).Dispose();
        var json = JsonElement.Parse(header.ToArray());
        return new(new TimelineHeaderReader(new(json, cause => new(cause))).Read(), json);
    }
}
