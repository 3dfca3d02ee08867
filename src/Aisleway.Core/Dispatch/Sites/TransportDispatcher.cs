using Aisleway.Model.Sites;
using Aisleway.Topology;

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
    private readonly Dictionary<(int Robot, int Serial), int> _failures = [];
    private int _timesPassedOver;

    public int Waiting => _waiting.Count;

    public void Add(Transport transport) => _waiting.Add(transport);

    /// <summary>Takes back a transport that its robot cannot get to. Another robot may get it next.</summary>
    public void TakeBack(Transport transport, int robot)
    {
        NoteLeft(transport.From);
        NoteLeft(transport.To);
        _failures[(robot, transport.Serial)] = FailuresOf(robot, transport) + 1;
        Add(transport);
    }

    public void NoteLeft(int vertex) => _boundFor[vertex]--;

    /// <summary>The next pair, among some free robots and where they are. The transport then no longer waits.</summary>
    public (int Robot, Transport Transport) Choose(List<(int Robot, int Vertex)> free)
    {
        var oldest = _waiting.Min!;
        var choice = _waiting.Take(_timesPassedOver < _window ? _window : 1)
            .TakeWhile(task => task.Task.Priority == oldest.Task.Priority);
        var (robot, transport) = choice.Select(task => NearestTo(task, free)).MinBy(pair => pair.Seconds).Pair;
        _timesPassedOver = transport == oldest ? 0 : _timesPassedOver + 1;
        _waiting.Remove(transport);
        foreach (int vertex in (int[])[transport.From, transport.To]) _boundFor[vertex] = _boundFor.GetValueOrDefault(vertex) + 1;
        return (robot, transport);
    }

    private static (long, int) RankOf(Transport transport) => (transport.Task.Priority ?? long.MaxValue, transport.Serial);

    private int FailuresOf(int robot, Transport transport) => _failures.GetValueOrDefault((robot, transport.Serial));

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
