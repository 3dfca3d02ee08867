using Aisleway.Formats;

namespace Aisleway;

/// <summary>Writes a fleet's steps as a trace: JSON Lines that <c>aisleway check</c> replays.</summary>
public sealed class TraceWriter : IDisposable
{
    internal const string Format = "aisleway-trace";
    internal const int Version = 1, SharedTripsVersion = 2;

    private readonly JsonLineWriter _lines;

    /// <summary>Writes the header. The stream stays the caller's to close.</summary>
    /// <exception cref="InvalidOperationException">The fleet has already stepped, so the trace could not be whole.</exception>
    public TraceWriter(Stream output, Fleet fleet)
        : this(output)
    {
        if (fleet.HasStepped) throw new InvalidOperationException("A trace must begin before the fleet's first step.");
        WriteHeader(fleet);
    }

    /// <summary>Carries on with a trace that has its header.</summary>
    internal TraceWriter(Stream output) => _lines = new(output);

    /// <summary>Writes one step as one whole line.</summary>
    public void Write(FleetStep step)
    {
        var json = _lines.Json;
        json.WriteStartObject();
        json.WriteNumber("t"u8, step.Number);
        if (step.Number > 0) json.WriteString("moves"u8, step.Moves);
        if (!step.Events.IsEmpty)
        {
            json.WriteStartArray("events"u8);
            foreach (var happening in step.Events)
            {
                json.WriteStartObject();
                _lines.WriteEventKeys(happening, stepTime: 1);
                json.WriteEndObject();
            }
            json.WriteEndArray();
        }
        _lines.EndLine();
    }

    /// <summary>Flushes the stream.</summary>
    public void Dispose() => _lines.Dispose();

    private void WriteHeader(Fleet fleet)
    {
        var json = _lines.Json;
        _lines.BeginHeader(Format, fleet.Options.HasSharedTrips ? SharedTripsVersion : Version, fleet.Layout);
        json.WriteStartArray("robots");
        foreach (var robot in fleet.Robots)
        {
            json.WriteStartObject();
            json.WriteString("id", robot.Id);
            _lines.WriteCell(robot.Start);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteNumber("pickTime", fleet.Options.PickTime);
        if (fleet.Warehouse.Clock.IsRealTime) json.WriteNumber("tick", fleet.Warehouse.Clock.Tick);
        _lines.EndHeader(fleet, stepTime: 1);
    }
}
