using Aisleway.Floors.Graphs;
using Aisleway.Model.Sites;

namespace Aisleway.Dispatch.Sites;

/// <summary>
/// The charge of robots on a site, and when it is too low for another task. A battery's move is a metre there. Without one, the
/// charges are those that real robots report, and nothing is known of what a task takes.
/// </summary>
internal sealed class SiteBatteries(Battery? model, int robots, int[] chargers, int[] places, TrackRoutes routes)
{
    // A robot below the first share takes no task. One below the second charges while nothing waits.
    private const double UsualLowShare = 0.3, TopUpShare = 0.6;

    // For the ways round other robots, and for being pushed aside.
    private const double DetourFactor = 1.5;

    private readonly Dictionary<int, double> _approaches = [];
    private readonly HashSet<(int From, int To)> _measured = [];
    private double _lowShare = UsualLowShare;

    public Battery? Model => model;

    public int[] Chargers => chargers;

    /// <summary>For each robot, from 0 to 1.</summary>
    public double[] Shares { get; } = [.. Enumerable.Repeat(1.0, robots)];

    public bool IsLow(int robot) => Shares[robot] < _lowShare;

    public bool CouldTopUp(int robot) => Shares[robot] < TopUpShare;

    /// <summary>Sees to it that a robot which is not low can do each of some transports, and then reach a charger.</summary>
    /// <exception cref="InputException">A full battery would not do.</exception>
    public void ReserveFor(IEnumerable<Transport> transports)
    {
        if (model is null) return;
        var fresh = transports.Where(task => !_measured.Contains((task.From, task.To))).DistinctBy(task => (task.From, task.To));
        var needs = fresh.Select(task => (Transport: task, Charge: NeedOf(task, model))).ToList();
        if (needs.Count == 0) return;
        var (neediest, most) = needs.MaxBy(need => need.Charge);
        if (most > model.Capacity)
        {
            throw neediest.Task.Origin.Refuse(
                $"a battery of {model.Capacity} is too small for a task from '{neediest.Task.From}' to '{neediest.Task.To}': with "
                + $"the way there, the way to a charger and a reserve, it takes {Math.Ceiling(most)}");
        }
        _measured.UnionWith(needs.Select(need => (need.Transport.From, need.Transport.To)));
        _lowShare = Math.Max(_lowShare, most / model.Capacity);
    }

    private double NeedOf(Transport transport, Battery battery)
    {
        if (!_approaches.TryGetValue(transport.From, out double approach))
        {
            float[] seconds = routes.SecondsTo(transport.From, loaded: false);
            int furthest = places.MaxBy(place => seconds[place]);
            _approaches[transport.From] = approach = routes.Metres(furthest, transport.From, loaded: false);
        }
        // The nearest charger may be taken.
        int charger = chargers.MaxBy(charger => routes.SecondsTo(charger, loaded: false)[transport.To]);
        double empty = approach + routes.Metres(transport.To, charger, loaded: false);
        double loaded = routes.Metres(transport.From, transport.To, loaded: true);
        return DetourFactor * (battery.Move * empty + battery.LoadedMove * loaded);
    }
}
