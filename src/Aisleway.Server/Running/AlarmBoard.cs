using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

/// <summary>Finds what is wrong with the fleet, and remembers since when. It belongs to the fleet's thread.</summary>
internal sealed class AlarmBoard(IEnumerable<Stoppage> atStart)
{
    // A cause may be reworded while the trouble goes on, so it is no part of the key.
    private Dictionary<(AlarmKind Kind, string? Robot), DateTimeOffset> _starts = [];

    // The fleet knows that a robot is down, and not why.
    private readonly Dictionary<string, string> _stopReasons =
        atStart.ToDictionary(stop => stop.Robot, _ => "was already stopped when the server started");

    public void NoteStopByOperator(string robot) => _stopReasons[robot] = "was stopped by an operator";

    /// <summary>The alarms that stand now: by kind, and then the oldest first.</summary>
    public Alarm[] Review(
        IEnumerable<Stoppage> stoppages, BrokerState? broker, Attention[] attention, string? fleetTrouble, string? diskTrouble)
    {
        List<Alarm> found = [.. attention.Select(AlarmOf), .. StoppedRobots(stoppages)];
        if (diskTrouble is not null) found.Add(HoldingAll(AlarmKind.Disk, $"nothing can be stored: {diskTrouble}"));
        if (broker?.Problem is { } problem) found.Add(HoldingAll(AlarmKind.Broker, problem));
        else if (fleetTrouble is not null) found.Add(HoldingAll(AlarmKind.Fleet, fleetTrouble));

        var now = DateTimeOffset.UtcNow;
        var dated = found.ConvertAll(alarm => alarm with { Since = _starts.GetValueOrDefault((alarm.Kind, alarm.Robot), now) });
        _starts = dated.ToDictionary(alarm => (alarm.Kind, alarm.Robot), alarm => alarm.Since);
        return [.. dated.OrderBy(alarm => alarm.Kind).ThenBy(alarm => alarm.Since)];
    }

    private static Alarm AlarmOf(Attention attention) =>
        new(AlarmKind.Attention, attention.Robot, attention.Problem) { HoldsAll = attention.HoldsAll };

    private static Alarm HoldingAll(AlarmKind kind, string cause) => new(kind, Robot: null, cause) { HoldsAll = true };

    private List<Alarm> StoppedRobots(IEnumerable<Stoppage> stoppages)
    {
        Alarm AlarmFor(Stoppage stop) =>
            new(AlarmKind.Stopped, stop.Robot, _stopReasons.GetValueOrDefault(stop.Robot, "has broken down") + stop.ExpectedEnd);
        List<Alarm> stopped = [.. stoppages.Select(AlarmFor)];
        foreach (string id in _stopReasons.Keys.Except(stopped.Select(alarm => alarm.Robot!)).ToList()) _stopReasons.Remove(id);
        return stopped;
    }
}
