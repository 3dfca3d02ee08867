using Aisleway.Model;
using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

/// <summary>Finds what is wrong with the fleet, and remembers since when. It belongs to the fleet's thread.</summary>
internal sealed class AlarmBoard(Fleet atStart)
{
    // A cause may be reworded while the trouble goes on, so it is no part of the key.
    private Dictionary<(AlarmKind Kind, string? Robot), DateTimeOffset> _starts = [];

    // The fleet knows that a robot is down, and not why.
    private readonly Dictionary<int, string> _stopReasons =
        StoppedIn(atStart).ToDictionary(robot => robot, _ => "was already stopped when the server started");

    public void NoteStopByOperator(int robot) => _stopReasons[robot] = "was stopped by an operator";

    /// <summary>The alarms that stand now: by kind, and then the oldest first.</summary>
    public Alarm[] Review(Fleet fleet, BrokerState? broker, Attention[] attention, string? fleetTrouble, string? diskTrouble)
    {
        List<Alarm> found = [.. attention.Select(AlarmOf), .. StoppedRobots(fleet)];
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

    // A real robot that needs a person is down too, but has no fault. A moving robot has its fault before it is down.
    private static IEnumerable<int> StoppedIn(Fleet fleet) => Enumerable.Range(0, fleet.Robots.Count).Where(robot =>
        fleet.Warehouse.Incidents.Breakdowns.Schedule.Until[robot] > fleet.Warehouse.State.Now
        || (!fleet.Options.DrivesRobots && fleet.Warehouse.State.Robots.Is(robot, Absence.Down)));

    private static string ExpectedEnd(Fleet fleet, int robot) => fleet.Warehouse.Incidents.Breakdowns.Schedule.Until[robot] switch
    {
        var until when until == Tick.Never => "",
        var until when until.Number <= fleet.Now + 1 => ", and goes on after the next step",
        var until when fleet.Floor is Site => $", until second {fleet.Warehouse.State.Clock.SecondsAt(until):0}",
        var until => $", until step {until.Number}",
    };

    private List<Alarm> StoppedRobots(Fleet fleet)
    {
        List<int> stopped = [.. StoppedIn(fleet)];
        foreach (int robot in _stopReasons.Keys.Except(stopped).ToList()) _stopReasons.Remove(robot);
        string CauseOf(int robot) => _stopReasons.GetValueOrDefault(robot, "has broken down") + ExpectedEnd(fleet, robot);
        return stopped.ConvertAll(robot => new Alarm(AlarmKind.Stopped, fleet.Robots[robot].Id, CauseOf(robot)));
    }
}
