using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>Listens at the broker. It judges collisions and counts lifts from the robots' own reports alone.</summary>
internal sealed class Observer : IDisposable
{
    private readonly Dictionary<string, ((int, int) Cell, DateTime At)> _places = [];
    private readonly ConcurrentQueue<string> _collisions = new();
    private readonly ConcurrentDictionary<string, (string Type, int, int)> _finished = new();
    private readonly ProtocolReferee _referee;
    private readonly IBroker _broker;

    public Observer(BrokerAddress address, bool seesAll = true)
    {
        _referee = new() { SeesAll = seesAll, JudgesStates = false };
        _broker = address.Connect([new("#")], Hear);
    }

    public bool IsListening => _broker.State.Connected;

    /// <summary>The errors that robots have reported, rejections among them.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    public int Reports { get; private set; }

    /// <summary>The cells on which picks or drops have been finished, once for each.</summary>
    public IEnumerable<Cell> Finished(string type) =>
        _finished.Values.Where(action => action.Type == type).Select(action => new Cell(action.Item2, action.Item3));

    public IEnumerable<string> Collisions => _collisions;

    public void AssertSentValidMessages()
    {
        Assert.True(_referee.Orders > 0);
        Assert.Empty(_referee.Faults.Take(1));
        Assert.InRange(_referee.MostActionStates, 1, 20);
    }

    public void Dispose() => _broker.Dispose();

    private void Hear(string topic, byte[] payload)
    {
        var (robot, message) = (topic.Split('/')[^2], JsonNode.Parse(payload)!);
        _referee.Hear(topic, message);
        foreach (var error in message["errors"]?.AsArray() ?? []) Errors.Enqueue(error!.ToJsonString());
        if ((message["agvPosition"] ?? message["mobileRobotPosition"]) is not { } position) return;
        var (cell, at) =
            (((int)Math.Round((double)position["x"]!), (int)Math.Round(-(double)position["y"]!)), (DateTime)message["timestamp"]!);
        foreach (var action in (message["actionStates"]?.AsArray() ?? [])
            .Where(action => (string?)action!["actionStatus"] == "FINISHED"))
            _finished.TryAdd((string)action!["actionId"]!, ((string)action["actionType"]!, cell.Item1, cell.Item2));
        // A report from before this observer lost the broker says nothing of where its robot is now.
        foreach (var (other, _) in _places
            .Where(place => place.Key != robot && place.Value.Cell == cell && (at - place.Value.At).TotalSeconds < 0.4))
            _collisions.Enqueue($"{robot} and {other} at {cell}");
        _places[robot] = (cell, at);
        Reports++;
    }
}
