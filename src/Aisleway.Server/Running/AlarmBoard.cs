using Aisleway.Model;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation.State;

namespace Aisleway.Server.Running;

/// <summary>Finds what is wrong with the fleet, and remembers since when. It belongs to the fleet's thread.</summary>
internal sealed class AlarmBoard
{
    // A cause may be reworded while the trouble goes on, so it is no part of the key.
    private Dictionary<(AlarmKind Kind, string? Robot), DateTimeOffset> _starts = [];

    // The fleet knows that a robot is down, and not why.
    private readonly Dictionary<string, string> _stopReasons = [];

    public AlarmBoard(Fleet fleet)
    {
        foreach (var (index, robot) in fleet.Robots.Index())
            if (HasFault(fleet, index)) _stopReasons[robot.Id] = "was already stopped when the server started";
    }

    public void NoteStopByOperator(string robot) => _stopReasons[robot] = "was stopped by an operator";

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

    private static int EndOfFault(Fleet fleet, int robot) => fleet.Warehouse.Breakdowns.Schedule.Until[robot];

    // A real robot that needs a person is down too, but has no fault. A moving robot has its fault before it is down.
    private static bool HasFault(Fleet fleet, int robot) => EndOfFault(fleet, robot) > fleet.Now
        || (!fleet.Options.DrivesRobots && fleet.Warehouse.Robots.Is(robot, Absence.Down));

    private static string Outlook(Fleet fleet, int robot) => EndOfFault(fleet, robot) switch
    {
        FaultSchedule.ForGood => "",
        var end when end <= fleet.Now + 1 => ", and goes on after the next step",
        var end => $", until step {end}",
    };

    private List<Alarm> StoppedRobots(Fleet fleet)
    {
        List<Alarm> stopped = [];
        for (int robot = 0; robot < fleet.Robots.Count; robot++)
        {
            if (!HasFault(fleet, robot)) continue;
            string id = fleet.Robots[robot].Id;
            stopped.Add(new(AlarmKind.Stopped, id, _stopReasons.GetValueOrDefault(id, "has broken down") + Outlook(fleet, robot)));
        }
        foreach (string id in _stopReasons.Keys.Except(stopped.Select(alarm => alarm.Robot!)).ToList()) _stopReasons.Remove(id);
        return stopped;
    }
}
