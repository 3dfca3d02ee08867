using System.Text.Json;
using Aisleway.Execution;
using Aisleway.Formats;
using Aisleway.Model;

namespace Aisleway;

/// <summary>Writes a run in real time as a timeline: JSON Lines in seconds and metres, a frame for each step.</summary>
public sealed class TimelineWriter : IDisposable
{
    internal const string Format = "aisleway-timeline";
    internal const int Version = 1;

    internal const int MetreDecimals = 4, DegreeDecimals = 2;

    private readonly JsonLineWriter _lines;
    private readonly SimulatedDrives _drives;
    private readonly RunClock _clock;
    private readonly int[]? _charges, _chargesWritten;
    private readonly int _robots;

    /// <summary>Writes the header. The stream stays the caller's to close.</summary>
    /// <exception cref="InvalidOperationException">The fleet has no kinematics, or has already stepped.</exception>
    public TimelineWriter(Stream output, Fleet fleet)
    {
        if (fleet.HasStepped) throw new InvalidOperationException("A timeline must begin before the fleet's first step.");
        _drives = fleet.Warehouse.Drives ?? throw new InvalidOperationException("A timeline needs a fleet with Kinematics.");
        _clock = fleet.Warehouse.Clock;
        _robots = fleet.Robots.Count;
        _charges = fleet.Warehouse.Batteries?.Charges;
        _chargesWritten = _charges?.ToArray();
        _lines = new(output);
        WriteHeader(fleet, fleet.Options.Kinematics!);
    }

    /// <summary>Writes the step that the fleet has just run, as one whole line.</summary>
    public void Write(FleetStep step)
    {
        double now = _clock.SecondsAt(step.Number);
        _lines.Json.WriteStartObject();
        _lines.Json.WriteNumber("s"u8, Math.Round(now, RunClock.Decimals));
        WritePlacements(_lines.Json, _robots, _drives.PlacementOf);
        if (_charges is not null && !_charges.AsSpan().SequenceEqual(_chargesWritten)) WriteCharges(_charges);
        if (!step.Events.IsEmpty) WriteEvents([.. step.Events], now);
        _lines.EndLine();
    }

    /// <summary>Flushes the stream.</summary>
    public void Dispose() => _lines.Dispose();

    internal static void WriteLimits(Utf8JsonWriter json, Kinematics limits)
    {
        json.WriteNumber("topSpeed", limits.TopSpeed);
        json.WriteNumber("acceleration", limits.Acceleration);
        json.WriteNumber("turnRate", limits.TurnRate);
        json.WriteNumber("liftTime", limits.LiftTime);
    }

    internal static void WritePlacements(Utf8JsonWriter json, int robots, Func<int, Placement> placementOf)
    {
        json.WriteStartArray("at"u8);
        for (int robot = 0; robot < robots; robot++)
        {
            var (x, y, heading) = placementOf(robot);
            json.WriteStartArray();
            json.WriteNumberValue(Math.Round(x, MetreDecimals));
            json.WriteNumberValue(Math.Round(y, MetreDecimals));
            json.WriteNumberValue(Math.Round(heading, DegreeDecimals) % 360);
            json.WriteEndArray();
        }
        json.WriteEndArray();
    }

    private void WriteHeader(Fleet fleet, Kinematics limits)
    {
        var json = _lines.Json;
        _lines.BeginHeader(Format, Version, fleet.Layout);
        json.WriteNumber("tick", _clock.Tick);
        json.WriteNumber("cellSize", limits.CellSize);
        WriteLimits(json, limits);
        json.WriteStartArray("robots");
        foreach (var robot in fleet.Robots) json.WriteStringValue(robot.Id);
        json.WriteEndArray();
        json.WriteNumber("pickTime", fleet.Options.PickTime * limits.StepTime);
        _lines.EndHeader(fleet, limits.StepTime);
    }

    private void WriteCharges(int[] charges)
    {
        charges.CopyTo(_chargesWritten!, 0);
        _lines.Json.WriteStartArray("charges"u8);
        foreach (int charge in charges) _lines.Json.WriteNumberValue(charge);
        _lines.Json.WriteEndArray();
    }

    private void WriteEvents(FleetEvent[] events, double now)
    {
        double TimeOf(FleetEvent happening) => Math.Round(happening.Seconds ?? now, RunClock.Decimals);
        _lines.Json.WriteStartArray("events"u8);
        foreach (var happening in events.OrderBy(TimeOf))
        {
            _lines.Json.WriteStartObject();
            _lines.WriteEventKeys(happening, _clock.StepSeconds);
            _lines.Json.WriteNumber("s"u8, TimeOf(happening));
            _lines.Json.WriteEndObject();
        }
        _lines.Json.WriteEndArray();
    }
}
