using System.Text.Json;
using Aisleway.Topology;

namespace Aisleway.Server.Vda5050;

/// <summary>The layout's cells as the robots know them: nodes with ids, positions in metres, headings and speed limits.</summary>
internal sealed class RobotMap
{
    private readonly Layout _layout;
    private readonly double? _plannedSpeed;
    private readonly Dictionary<int, Location> _locations = [];

    /// <exception cref="InputException">The fleet file's locations do not fit the layout.</exception>
    public RobotMap(FleetFile file, Layout layout, FleetOptions options)
    {
        File = file;
        _layout = layout;
        _plannedSpeed = options.Kinematics?.TopSpeed;
        PlansTurns = options.Turning || options.Kinematics is not null;
        foreach (var location in file.Locations)
        {
            int cell = CellOf(location);
            if (!_locations.TryAdd(cell, location)) throw Refuse($"the location at {Grid.Locate(cell)} is listed twice");
        }
        CheckNodeIds();
    }

    public FleetFile File { get; }

    public Grid Grid => _layout.Grid;

    /// <summary>Whether the plan has robots face the way that they drive.</summary>
    public bool PlansTurns { get; }

    public Location? LocationAt(int cell) => _locations.GetValueOrDefault(cell);

    /// <summary>The site's name for a cell's node or, failing that, ours, which for some robots must be a number.</summary>
    public string NodeIdOf(int cell, bool isNumeric) =>
        LocationAt(cell)?.NodeId ?? (isNumeric ? $"{cell}" : $"{Grid.Locate(cell).X}_{Grid.Locate(cell).Y}");

    public static string EdgeIdOf(string fromNode, string toNode) => $"{fromNode}-{toNode}";

    /// <summary>An action's parameters on a cell: the location's, and those of a robot's that it does not replace.</summary>
    public IEnumerable<JsonProperty> ParametersOf(string actionType, int cell, Dictionary<string, JsonElement>? robotActions)
    {
        JsonProperty[] ParametersIn(Dictionary<string, JsonElement>? actions) =>
            actions?.TryGetValue(actionType, out var parameters) == true ? [.. parameters.EnumerateObject()] : [];
        return ParametersIn(LocationAt(cell)?.Actions).UnionBy(ParametersIn(robotActions), parameter => parameter.Name)
            .Where(parameter => parameter.Value.ValueKind != JsonValueKind.Null);
    }

    public (double X, double Y) Metres(int cell) => File.Metres(Grid.Locate(cell));

    public double Distance(Position at, int cell) => double.Hypot(at.X - Metres(cell).X, at.Y - Metres(cell).Y);

    /// <summary>The cell nearest to a position, if that is on the floor.</summary>
    public int? CellAt(Position? at)
    {
        if (at is not { IsLocalized: true } || IsOnOtherMap(at) || !double.IsFinite(at.X + at.Y)) return null;
        var cell = File.CellAt(at);
        return Grid.Contains(cell) && Grid.IsOpen(Grid.Number(cell)) ? Grid.Number(cell) : null;
    }

    public bool IsOnOtherMap(Position at) => (at.MapId ?? File.MapId) != File.MapId;

    /// <summary>The way that the site wants a robot to face on a cell. One that merely drives under a shelf need not.</summary>
    public double? RequiredTheta(int cell, bool acts) =>
        LocationAt(cell)?.Theta is { } theta && (acts || _layout.StationCells.Contains(cell)) ? theta : null;

    public double? SpeedLimit(int from, int to, bool isLoaded) => ((double?[])
    [
        _plannedSpeed, File.MaxSpeed, isLoaded ? File.MaxLoadedSpeed : null, LocationAt(from)?.MaxSpeed, LocationAt(to)?.MaxSpeed,
    ]).Min();

    private int CellOf(Location location)
    {
        var cell = location.Cell ?? _layout.Locate(location.Name!)
            ?? throw Refuse($"no shelf is named '{location.Name}'; names come from the drawing, which a data folder does not keep");
        return Grid.Contains(cell) && Grid.IsOpen(Grid.Number(cell))
            ? Grid.Number(cell)
            : throw Refuse($"the location at {cell} is in a wall, or off the floor");
    }

    private void CheckNodeIds()
    {
        if (_locations.Values.All(location => location.NodeId is null)) return;
        Dictionary<string, int> owners = [];
        foreach (int cell in Enumerable.Range(0, Grid.Count).Where(Grid.IsOpen))
        {
            string id = NodeIdOf(cell, isNumeric: false);
            if (!owners.TryAdd(id, cell))
                throw Refuse($"the cells {Grid.Locate(owners[id])} and {Grid.Locate(cell)} both have the node id '{id}'");
        }
    }

    private InputException Refuse(string cause) => new(cause, File.Path);
}
