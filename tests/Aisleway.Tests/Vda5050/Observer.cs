using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Aisleway.Server.Vda5050;
using Json.Schema;

namespace Aisleway.Tests;

/// <summary>Listens at the broker. It judges collisions and counts lifts from the robots' own reports alone.</summary>
internal sealed class Observer : IDisposable
{
    private static readonly string _schemaFolder =
        Path.Combine(VirtualRobotsFactAttribute.Repository, "..", "shared", "data", "vda5050");
    private static readonly Dictionary<string, JsonSchema> _schemas = !Directory.Exists(_schemaFolder)
        ? []
        : ((string[])["order", "instantActions"])
            .ToDictionary(topic => topic, topic => JsonSchema.FromFile(Path.Combine(_schemaFolder, $"{topic}.schema")));

    private readonly Dictionary<string, ((int, int) Cell, DateTime At)> _places = [];
    private readonly ConcurrentQueue<(string Topic, JsonNode Message)> _sent = new();
    private readonly ConcurrentQueue<string> _collisions = new();
    private readonly ConcurrentDictionary<string, (string Type, int, int)> _finished = new();
    private readonly BrokerConnection _broker;

    public Observer(BrokerAddress address) => _broker = new(address, ["uagv/#"], Hear);

    public bool IsListening => _broker.Trouble is null;

    public int Reports { get; private set; }

    /// <summary>The cells on which picks or drops have been finished, once for each.</summary>
    public IEnumerable<Cell> Finished(string type) =>
        _finished.Values.Where(action => action.Type == type).Select(action => new Cell(action.Item2, action.Item3));

    public IEnumerable<string> Collisions => _collisions;

    /// <summary>Checks our messages against the official schemas, where those are at hand.</summary>
    public void AssertSentValidMessages()
    {
        Assert.Contains(_sent, sent => sent.Topic == "order");
        foreach (var (topic, message) in _sent.Where(_ => _schemas.Count > 0))
            Assert
                .True(_schemas[topic].Evaluate(message, new() { RequireFormatValidation = true }).IsValid, message.ToJsonString());
    }

    public void Dispose() => _broker.Dispose();

    private void Hear(string topic, byte[] payload)
    {
        var (robot, name, message) = (topic.Split('/')[^2], topic.Split('/')[^1], JsonNode.Parse(payload)!);
        if (name is "order" or "instantActions") _sent.Enqueue((name, message));
        if (message["agvPosition"] is not { } position) return;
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
