using System.Text.Json;
using System.Text.Json.Serialization;

namespace Aisleway.Checking;

/// <summary>A timeline's first line, in metres, degrees and seconds.</summary>
internal abstract record TimelineHeader(
    JsonElement[] Robots, double Tick, double TopSpeed, double Acceleration, double TurnRate, double LiftTime);

internal sealed record GridTimelineHeader(
    string[] Layout, JsonElement[] Robots, double Tick, double CellSize, double TopSpeed, double Acceleration, double TurnRate,
    double LiftTime = 0, double PickTime = 0, bool Reslot = false)
    : TimelineHeader(Robots, Tick, TopSpeed, Acceleration, TurnRate, LiftTime);

internal sealed record SiteTimelineHeader(
    TimelineSite Site, double Radius, JsonElement[] Robots, double Tick, double TopSpeed, double Acceleration, double TurnRate,
    double LiftTime)
    : TimelineHeader(Robots, Tick, TopSpeed, Acceleration, TurnRate, LiftTime);

/// <summary>Where a robot is, in metres, and where it faces, in degrees from +x towards +y.</summary>
internal readonly record struct TimelinePose(double X, double Y, double Heading)
{
    public double DistanceTo(double x, double y) => Math.Sqrt((X - x) * (X - x) + (Y - y) * (Y - y));

    /// <summary>The shorter turn to another heading, from -180 to 180 degrees.</summary>
    public double TurnTo(double heading) => Math.IEEERemainder(heading - Heading, 360);
}

/// <summary>One instant of a timeline. A reader fills the same frame again for each line.</summary>
internal sealed class TimelineFrame
{
    public double Seconds { get; set; }

    public List<TimelinePose> Poses { get; } = [];

    public List<TripEvent> Events { get; } = [];

    /// <summary>Each robot's charge; empty if the frame gives none.</summary>
    public List<double> Charges { get; } = [];

    /// <summary>Empties the frame for another instant.</summary>
    public void Begin(double seconds)
    {
        Seconds = seconds;
        Poses.Clear();
        Events.Clear();
        Charges.Clear();
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(GridTimelineHeader))]
internal sealed partial class TimelineJson : JsonSerializerContext;
