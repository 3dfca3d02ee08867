using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Aisleway.Formats;

/// <summary>Writes the lines of a trace or a timeline, each whole, and the keys that the two share.</summary>
internal sealed class JsonLineWriter : IDisposable
{
    private static readonly JsonEncodedText[] _eventTypes =
        [.. Enum.GetNames<FleetEventKind>().Select(name => JsonEncodedText.Encode(JsonNamingPolicy.CamelCase.ConvertName(name)))];

    private readonly Stream _output;
    private readonly ArrayBufferWriter<byte> _line = new(1 << 16);

    public JsonLineWriter(Stream output)
    {
        _output = output;
        // Relaxed escaping keeps one-way arrows and non-English ids legible. These lines are never pasted into a page as they are.
        Json = new(_line, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    public Utf8JsonWriter Json { get; }

    public void BeginHeader(string format, int version, Layout layout)
    {
        Json.WriteStartObject();
        Json.WriteString("format", format);
        Json.WriteNumber("version", version);
        Json.WriteStartArray("layout");
        foreach (string row in layout.Rows) Json.WriteStringValue(row);
        Json.WriteEndArray();
    }

    /// <summary>Writes the options that are switched on, and ends the line.</summary>
    public void EndHeader(Fleet fleet, double stepTime)
    {
        if (fleet.Options.HasSharedTrips) WriteOrderKeys(fleet, stepTime);
        if (fleet.Options.Turning) Json.WriteBoolean("turning", true);
        if (fleet.Options.Reslot) Json.WriteBoolean("reslot", true);
        if (fleet.Options.Battery is { } battery)
        {
            Json.WriteStartObject("battery");
            Json.WriteNumber("capacity", battery.Capacity);
            Json.WriteNumber("move", battery.Move);
            Json.WriteNumber("loadedMove", battery.LoadedMove);
            Json.WriteNumber("charge", battery.Charge);
            Json.WriteEndObject();
        }
        if (fleet.Warehouse.Floor.Scheme is { } scheme)
        {
            Json.WritePropertyName("zones");
            ZoneJson.Of(scheme).WriteTo(Json);
        }
        EndLine();
    }

    /// <summary>Writes an event's keys. One of the user's steps counts as <paramref name="stepTime"/>.</summary>
    public void WriteEventKeys(FleetEvent happening, double stepTime)
    {
        Json.WriteString("type"u8, _eventTypes[(int)happening.Kind]);
        if (happening.TaskId is not null) Json.WriteString("task"u8, happening.TaskId);
        if (happening.Robot is { } robot) Json.WriteNumber("robot"u8, robot);
        if (NamesCell(happening)) WriteCell(happening.Cell);
        if (happening.Kind >= FleetEventKind.Order) WriteOrderKeys(happening);
        if (happening.Kind == FleetEventKind.Arrive) Json.WriteNumber("pickTime"u8, happening.PickTime * stepTime);
        if (happening.Reason is not null) Json.WriteString("reason"u8, happening.Reason);
        if (happening is not { Kind: FleetEventKind.Add, Station: { } station }) return;
        Json.WriteStartObject("station"u8);
        WriteCell(station);
        Json.WriteEndObject();
    }

    public void WriteCell(Cell cell)
    {
        Json.WriteNumber("x"u8, cell.X);
        Json.WriteNumber("y"u8, cell.Y);
    }

    public void EndLine()
    {
        Json.WriteEndObject();
        Json.Flush();
        _line.Write("\n"u8);
        _output.Write(_line.WrittenSpan);
        _line.ResetWrittenCount();
        Json.Reset();
    }

    public void Dispose()
    {
        Json.Dispose();
        _output.Flush();
    }

    private static bool NamesCell(FleetEvent happening) => happening is { Kind: FleetEventKind.Assign, TaskId: null }
        || happening.Kind is FleetEventKind.Add or FleetEventKind.Close or FleetEventKind.Reopen or FleetEventKind.Count;

    private void WriteOrderKeys(Fleet fleet, double stepTime)
    {
        var options = fleet.Options.Orders ?? new() { UnitTime = 0 };
        // A picker who confirms may be quicker than planning expects.
        Json.WriteNumber("unitTime", options.ConfirmsPicks ? 0 : options.UnitTime * stepTime);
        Json.WriteNumber("orderSlots", options.Slots);
        if (options.Backlog is { } backlog) Json.WriteNumber("backlog", backlog);
        if (options.ShelfCapacity is { } capacity) Json.WriteNumber("shelfCapacity", capacity);
        Json.WriteStartArray("stock");
        foreach (var (shelf, sku, units) in options.Stock.Where(entry => entry.Units > 0))
        {
            Json.WriteStartObject();
            WriteCell(shelf);
            Json.WriteString("sku"u8, sku);
            Json.WriteNumber("units"u8, units);
            Json.WriteEndObject();
        }
        Json.WriteEndArray();
    }

    private void WriteOrderKeys(FleetEvent happening)
    {
        if (happening.OrderId is not null) Json.WriteString("order"u8, happening.OrderId);
        if (happening.ReceiptId is not null) Json.WriteString("receipt"u8, happening.ReceiptId);
        if (happening.Kind == FleetEventKind.Open) WriteCell(happening.Station!.Value);
        if (happening.Sku is not null)
        {
            Json.WriteString("sku"u8, happening.Sku);
            Json.WriteNumber("units"u8, happening.Units);
        }
        if (happening.Lines is null) return;
        Json.WriteStartObject("lines"u8);
        foreach (var (sku, units) in happening.Lines) Json.WriteNumber(sku, units);
        Json.WriteEndObject();
    }
}
