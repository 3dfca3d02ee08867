using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Aisleway.Formats;

namespace Aisleway;

/// <summary>Writes a fleet's steps as a trace: JSON Lines that <c>aisleway check</c> replays.</summary>
public sealed class TraceWriter : IDisposable
{
    internal const string Format = "aisleway-trace";
    internal const int Version = 1;

    private static readonly JsonEncodedText[] _eventTypes =
        [.. Enum.GetNames<FleetEventKind>().Select(name => JsonEncodedText.Encode(JsonNamingPolicy.CamelCase.ConvertName(name)))];

    private readonly Stream _output;
    private readonly ArrayBufferWriter<byte> _line = new(1 << 16);
    private readonly Utf8JsonWriter _json;

    /// <summary>Writes the header. The stream stays the caller's to close.</summary>
    /// <exception cref="InvalidOperationException">The fleet has already stepped, so the trace could not be whole.</exception>
    public TraceWriter(Stream output, Fleet fleet)
        : this(output)
    {
        if (fleet.HasStepped) throw new InvalidOperationException("A trace must begin before the fleet's first step.");
        WriteHeader(fleet);
    }

    /// <summary>Carries on with a trace that has its header.</summary>
    internal TraceWriter(Stream output)
    {
        _output = output;
        // Relaxed escaping keeps one-way arrows and non-English ids legible. A trace is never pasted into a page as it is.
        _json = new(_line, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    private void WriteHeader(Fleet fleet)
    {
        _json.WriteStartObject();
        _json.WriteString("format", Format);
        _json.WriteNumber("version", Version);
        _json.WriteStartArray("layout");
        foreach (string row in fleet.Layout.Rows) _json.WriteStringValue(row);
        _json.WriteEndArray();
        _json.WriteStartArray("robots");
        foreach (var robot in fleet.Robots)
        {
            _json.WriteStartObject();
            _json.WriteString("id", robot.Id);
            WriteCell(robot.Start);
            _json.WriteEndObject();
        }
        _json.WriteEndArray();
        _json.WriteNumber("pickTime", fleet.Options.PickTime);
        if (fleet.Options.Turning) _json.WriteBoolean("turning", true);
        if (fleet.Options.Reslot) _json.WriteBoolean("reslot", true);
        if (fleet.Options.Battery is { } battery)
        {
            _json.WriteStartObject("battery");
            _json.WriteNumber("capacity", battery.Capacity);
            _json.WriteNumber("move", battery.Move);
            _json.WriteNumber("loadedMove", battery.LoadedMove);
            _json.WriteNumber("charge", battery.Charge);
            _json.WriteEndObject();
        }
        if (fleet.Warehouse.Floor.Scheme is { } scheme)
        {
            _json.WritePropertyName("zones");
            ZoneJson.Of(scheme).WriteTo(_json);
        }
        EndLine();
    }

    /// <summary>Writes one step as one whole line.</summary>
    public void Write(FleetStep step)
    {
        _json.WriteStartObject();
        _json.WriteNumber("t"u8, step.Number);
        if (step.Number > 0) _json.WriteString("moves"u8, step.Moves);
        if (!step.Events.IsEmpty)
        {
            _json.WriteStartArray("events"u8);
            foreach (var happening in step.Events) WriteEvent(happening);
            _json.WriteEndArray();
        }
        EndLine();
    }

    /// <summary>Flushes the stream.</summary>
    public void Dispose()
    {
        _json.Dispose();
        _output.Flush();
    }

    private void WriteEvent(FleetEvent happening)
    {
        _json.WriteStartObject();
        _json.WriteString("type"u8, _eventTypes[(int)happening.Kind]);
        if (happening.TaskId is not null) _json.WriteString("task"u8, happening.TaskId);
        if (happening.Robot is { } robot) _json.WriteNumber("robot"u8, robot);
        if (happening.Kind is FleetEventKind.Add or FleetEventKind.Close or FleetEventKind.Reopen) WriteCell(happening.Cell);
        if (happening.Kind == FleetEventKind.Arrive) _json.WriteNumber("pickTime"u8, happening.PickTime);
        if (happening.Reason is not null) _json.WriteString("reason"u8, happening.Reason);
        if (happening is { Kind: FleetEventKind.Add, Station: { } station })
        {
            _json.WriteStartObject("station"u8);
            WriteCell(station);
            _json.WriteEndObject();
        }
        _json.WriteEndObject();
    }

    private void WriteCell(Cell cell)
    {
        _json.WriteNumber("x"u8, cell.X);
        _json.WriteNumber("y"u8, cell.Y);
    }

    private void EndLine()
    {
        _json.WriteEndObject();
        _json.Flush();
        _line.Write("\n"u8);
        _output.Write(_line.WrittenSpan);
        _line.ResetWrittenCount();
        _json.Reset();
    }
}
