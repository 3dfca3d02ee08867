using Aisleway.Floors.Graphs;
using Aisleway.Model.Sites;

namespace Aisleway.Dispatch.Sites;

/// <summary>
/// Keeps the transports that wait, and pairs them with free robots: by priority, and within one priority the nearest pair first.
/// Only the oldest few are looked at, and none is passed over often, so that a task in a far corner gets its turn.
/// </summary>
internal sealed class TransportDispatcher(TrackRoutes routes, int robots)
{
    private const int LeastWindow = 16, WindowPerRobot = 2;

    // In seconds: how much further away a place seems for each robot that is already bound for it, and to a robot for each
    // time that it has found no path for the transport.
    private const float QueueSeconds = 10, FailureSeconds = 20;

    private readonly int _window = LeastWindow + WindowPerRobot * robots;
    private readonly SortedSet<Transport> _waiting = new(Comparer<Transport>.Create((a, b) => RankOf(a).CompareTo(RankOf(b))));
    private readonly Dictionary<int, int> _boundFor = [];
    private readonly Dictionary<Transport, Dictionary<int, int>> _failures = [];
    private int _timesPassedOver;

    public int Waiting => _waiting.Count;

    public void Add(Transport transport) => _waiting.Add(transport);

    public bool Remove(Transport transport) => _waiting.Remove(transport);

    /// <summary>Notes that a robot has found no path for a transport, so that another may get it next.</summary>
    public void NoteFailure(Transport transport, int robot)
    {
        _failures.TryAdd(transport, []);
        _failures[transport][robot] = FailuresOf(robot, transport) + 1;
    }

    public void Forget(Transport transport) => _failures.Remove(transport);

    public void NoteBoundFor(int vertex) => _boundFor[vertex] = _boundFor.GetValueOrDefault(vertex) + 1;

    public void NoteLeft(int vertex) => _boundFor[vertex]--;

    /// <summary>
    /// The next pair, among some free robots and where they are; null if none can get to any transport. It then no longer waits.
    /// </summary>
    public (int Robot, Transport Transport)? Choose(List<(int Robot, int Vertex)> free)
    {
        var withinReach = _waiting.Where(task => free.Exists(robot => routes.Leads(robot.Vertex, task.From, loaded: false)));
        if (withinReach.FirstOrDefault() is not { } oldest) return null;
        var choice = withinReach.Take(_timesPassedOver < _window ? _window : 1).TakeWhile(task => task.Priority == oldest.Priority);
        var (robot, transport) = choice.Select(task => NearestTo(task, free)).MinBy(pair => pair.Seconds).Pair;
        _timesPassedOver = transport == oldest ? 0 : _timesPassedOver + 1;
        _waiting.Remove(transport);
        return (robot, transport);
    }

    private static (long, int) RankOf(Transport transport) => (transport.Priority ?? long.MaxValue, transport.Serial);

    private int FailuresOf(int robot, Transport transport) => _failures.GetValueOrDefault(transport)?.GetValueOrDefault(robot) ?? 0;

    private ((int, Transport) Pair, double Seconds) NearestTo(Transport transport, List<(int Robot, int Vertex)> free)
    {
        float[] seconds = routes.SecondsTo(transport.From, loaded: false);
        double SecondsOf((int Robot, int Vertex) robot) =>
            seconds[robot.Vertex] + FailureSeconds * FailuresOf(robot.Robot, transport);
        var nearest = free.MinBy(SecondsOf);
        int queue = _boundFor.GetValueOrDefault(transport.From) + _boundFor.GetValueOrDefault(transport.To);
        return ((nearest.Robot, transport), SecondsOf(nearest) + QueueSeconds * queue);
    }
}
