using Aisleway.Model;
using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

/// <summary>Finds what is wrong with the fleet, and remembers since when. It belongs to the fleet's thread.</summary>
internal sealed class AlarmBoard
{
    // A cause may be reworded while the trouble goes on, so it is no part of the key.
    private Dictionary<(AlarmKind Kind, string? Robot, Cell? Station), DateTimeOffset> _starts = [];

    /// <summary>The alarms that stand now: by kind, and then the oldest first.</summary>
    public Alarm[] Review(Fleet fleet, BrokerState? broker, Attention[] attention, string? fleetTrouble, string? diskTrouble)
    {
        List<Alarm> found = [.. attention.Select(AlarmOf), .. StoppedRobots(fleet), .. WorkAlarms.Of(fleet.Warehouse)];
        if (diskTrouble is not null) found.Add(HoldingAll(AlarmKind.Disk, $"nothing can be stored: {diskTrouble}"));
        if (broker?.Problem is { } problem) found.Add(HoldingAll(AlarmKind.Broker, problem));
        else if (fleetTrouble is not null) found.Add(HoldingAll(AlarmKind.Fleet, fleetTrouble));

        var now = DateTimeOffset.UtcNow;
        var dated = found.ConvertAll(alarm => alarm with { Since = _starts.GetValueOrDefault(KeyOf(alarm), now) });
        _starts = dated.ToDictionary(KeyOf, alarm => alarm.Since);
        return [.. dated.OrderBy(alarm => alarm.Kind).ThenBy(alarm => alarm.Since)];
    }

    private static (AlarmKind, string?, Cell?) KeyOf(Alarm alarm) => (alarm.Kind, alarm.Robot, alarm.Station);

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

    private static IEnumerable<Alarm> StoppedRobots(Fleet fleet) => StoppedIn(fleet).Select(robot => new Alarm(
        AlarmKind.Stopped, fleet.Robots[robot].Id, fleet.Warehouse.Incidents.Obstructions.CauseOfStop(robot)
            + ExpectedEnd(fleet, robot)));
}
