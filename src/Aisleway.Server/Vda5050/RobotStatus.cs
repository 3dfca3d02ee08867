using System.Text.Json;

namespace Aisleway.Server.Vda5050;

/// <summary>What a robot says of itself, in its states and on its connection topic.</summary>
internal sealed class RobotStatus(RobotMap map, RobotChannel channel)
{
    // No message is this late. A state that seems to be comes from a robot that has restarted with another time.
    private static readonly TimeSpan _longestDelay = TimeSpan.FromMinutes(1);

    private byte[] _lastOnline = [];
    private string? _absence, _unreadable;
    private bool _mayHaveRestarted;

    public StateReport? Report { get; private set; }

    /// <summary>Where the robot says it is, if that is on the floor.</summary>
    public Whereabouts? Place { get; private set; }

    public bool IsHibernating { get; private set; }

    /// <summary>Why nothing can be known of the robot as it is now.</summary>
    public string? Absence => _absence ?? (_unreadable is null ? null : $"sends a state that cannot be read: {_unreadable}")
        ?? (Report is null ? $"has not been heard from on {channel.Vehicle.TopicOf(channel.Prefix, "state")}" : null);

    /// <summary>What the robot says is wrong with it.</summary>
    public string? Fault => Report switch
    {
        null => null,
        { IsAutomatic: false } => $"is in {Report.OperatingMode} mode",
        _ when ProtocolVersion.Parse(Report.Version) is { } own && own.Is3 != channel.Version.Is3 =>
            $"speaks version {own}, and the fleet file says {channel.Version}",
        _ when Array.Find(Report.Errors, error => error.ErrorLevel is "FATAL" or "CRITICAL") is { } error =>
            $"reports: {error.Cause}",
        { HasEmergencyStop: true } => "has an emergency stop on",
        _ when Place is not null => null,
        { Position: null } => "reports no position",
        { Position: { IsKnown: true } at } => map.DescribeOffFloor(at),
        _ => "does not know its place",
    };

    /// <summary>Returns whether the robot has newly come online.</summary>
    public bool ReceiveConnection(string prefix, byte[] payload)
    {
        var message = ParseConnection(payload);
        bool isOnline = message?.ConnectionState == "ONLINE";
        if (isOnline && Report is null) channel.Follow(prefix, message!.Version);
        // The broker keeps the last message on each topic, also on one that the robot has left.
        if (message?.ConnectionState is not { } state || prefix != channel.Prefix) return false;
        IsHibernating = state == "HIBERNATING";
        _absence = isOnline ? null : IsHibernating ? "is hibernating" : "is offline";
        if (!isOnline || payload.SequenceEqual(_lastOnline)) return false;
        _lastOnline = payload;
        _mayHaveRestarted = true;
        return true;
    }

    /// <summary>Returns whether the state is news.</summary>
    public bool ReceiveState(string prefix, byte[] payload)
    {
        StateReport report;
        try
        {
            report = StateReport.Parse(payload);
        }
        catch (FormatException error)
        {
            _unreadable = error.Message;
            return false;
        }
        if (IsLate(report)) return false;
        Report = report;
        Place = map.Locate(report, channel.Vehicle);
        channel.Follow(prefix, report.Version);
        _absence = _unreadable = null;
        _mayHaveRestarted = IsHibernating = false;
        return true;
    }

    private static ConnectionMessage? ParseConnection(byte[] payload)
    {
        try
        {
            return JsonSerializer.Deserialize<ConnectionMessage>(payload, LenientJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // A restart sets the count back, and a clock can be set back. Only a late message is behind in both.
    private bool IsLate(StateReport report) => Report is { } last && !_mayHaveRestarted
        && report.HeaderId <= last.HeaderId && report.SentAt <= last.SentAt && last.SentAt - report.SentAt < _longestDelay
        && (report.HeaderId, report.SentAt) != (last.HeaderId, last.SentAt);

    private sealed record ConnectionMessage(string? ConnectionState, string? Version);
}
