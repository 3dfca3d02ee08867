using Aisleway.Common;
using Aisleway.Dispatch;
using Aisleway.Dispatch.Policies;

namespace Aisleway.Simulation.Charging;

/// <summary>
/// Gives robots the charges with which they start. Batteries that go by hours are spread evenly over their round of working and
/// charging, as in a fleet that has been running, so that a short run pays its share.
/// </summary>
internal sealed class StartingCharges(Batteries batteries, ChargingErrands errands, IReadOnlyList<Robot> robots, long seed)
{
    // The seeds round the robots that are due to charge up or down in turn, so that their mean is right for a small fleet too.
    private const double GoldenShare = 0.618034;

    // As a timeline gives them.
    private const int Decimals = 4;

    // Some more than the way to a charger is needed, as that is not the planner's own.
    private const double WayStretch = 1.5;

    /// <exception cref="InputException">A robot's own charge would not take it to a charger.</exception>
    public void Set()
    {
        foreach (var (index, robot) in robots.Index().Where(robot => robot.Item.Charge is not null)) SetOwn(index, robot);
        var spread = Enumerable.Range(0, robots.Count)
            .Where(robot => robots[robot].Charge is null && batteries.ModelOf(robot).Life is not null);
        int[] mixed = [.. Interleave(spread.GroupBy(batteries.NeedsOf).Select(type => type.ToArray()))];
        if (mixed.Length == 0) return;
        double rounding = (0.5 + (seed & ushort.MaxValue) * GoldenShare) % 1;
        int due = (int)(rounding + mixed.Sum(robot => batteries.ModelOf(robot).Life!.ChargingShare));
        int charging = Math.Min(due, Math.Min(batteries.Chargers.Length, mixed.Length - 1));
        Spread(mixed[charging..]);
        Spread(mixed[..charging]);
        foreach (int robot in mixed[..charging].Where(robot => batteries.StepsToCharger(robot) >= 0)) errands.Enqueue(robot);
    }

    // Any stretch of the result has each type in its share.
    private static IEnumerable<int> Interleave(IEnumerable<int[]> types) => types
        .SelectMany(type => type.Select((robot, rank) => (Robot: robot, Place: (rank + 0.5) / type.Length)))
        .OrderBy(each => each.Place).Select(each => each.Robot);

    private void SetOwn(int index, Robot robot)
    {
        string name = $"robot '{Quote.Shorten(robot.Id)}'";
        if (robot.Charge is not (>= 0 and <= 1 and var share))
            throw robot.Origin.Refuse($"{name} has the charge {robot.Charge}; it must be from 0 to 1");
        if (batteries.ShareOf(index) is null) return;
        SetShare(index, share);
        if (batteries.StepsToCharger(index) > 0 && batteries.StepsLeft(index) <= WayStretch * batteries.StepsToCharger(index))
            throw robot.Origin.Refuse($"{name} cannot get from {robot.Start} to a charger with the charge {share}");
    }

    private void Spread(int[] some)
    {
        foreach (var (rank, robot) in some.Index())
        {
            var needs = batteries.NeedsOf(robot);
            double least = (WayStretch * batteries.StepsToCharger(robot) + needs.LeastSlack) * needs.Model.Move;
            double share = ChargeRota.WorkingFloor + (1 - ChargeRota.WorkingFloor) * (rank + 0.5) / some.Length;
            SetShare(robot, Math.Min(1, Math.Max(share, least / needs.Model.Capacity)));
        }
    }

    private void SetShare(int robot, double share) =>
        batteries.Charges[robot] = Math.Round(share, Decimals) * batteries.ModelOf(robot).Capacity;
}
