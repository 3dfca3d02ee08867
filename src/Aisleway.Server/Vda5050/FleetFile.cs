using System.Text.Json;
using System.Text.RegularExpressions;
using Aisleway.Formats;

namespace Aisleway.Server.Vda5050;

/// <summary>A robot as the protocol knows it.</summary>
/// <param name="Id">Its name in Aisleway.</param>
/// <param name="Manufacturer">Its maker, as in its topics.</param>
/// <param name="SerialNumber">Its serial number, as in its topics.</param>
/// <param name="Version">The protocol version to state to it.</param>
/// <param name="Actions">For each type of action, the parameters to send with it.</param>
internal sealed record Vehicle(
    string Id, string Manufacturer, string SerialNumber, string Version, Dictionary<string, JsonElement> Actions);

/// <summary>The robots to drive, and where the layout's cells lie on their map.</summary>
internal sealed partial record FleetFile(IReadOnlyList<Vehicle> Vehicles)
{
    private const double DeviationInCells = 0.15;

    private static readonly string[] _actionTypes = ["pick", "drop", "startCharging"];

    public string TopicPrefix { get; init; } = "uagv/v2";

    public string MapId { get; init; } = "floor";

    public double CellSize { get; init; } = 1;

    /// <summary>The centre of cell (0, 0). Columns run along the map's x axis, and rows against its y axis.</summary>
    public (double X, double Y) Origin { get; init; }

    /// <summary>The nodes that a robot is given ahead of it.</summary>
    public int Lookahead { get; init; } = 4;

    /// <summary>How long a robot may fail to answer before the others are planned round it.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How near a node counts as on it, in metres.</summary>
    public double Deviation => DeviationInCells * CellSize;

    public static FleetFile Load(string path)
    {
        var file = TextFile.Load(path);
        var fields = JsonFields.OfFormat(
            file, "fleet", 1,
            ["robots", "topicPrefix", "mapId", "cellSize", "originX", "originY", "lookahead", "silenceSeconds", "actions"]);
        var shared = ActionsIn(fields, path);
        List<Vehicle> vehicles = [.. fields.List("robots").Select(robot => VehicleOf(robot, shared, path))];
        var counts = vehicles.CountBy(vehicle => $"{vehicle.Manufacturer}/{vehicle.SerialNumber}");
        if (counts.FirstOrDefault(name => name.Value > 1).Key is { } twice) throw file.Refuse($"the robot {twice} is listed twice");
        var usual = new FleetFile(vehicles);
        string prefix = fields.Text("topicPrefix", usual.TopicPrefix).Trim('/');
        if (!prefix.Split('/').All(Name().IsMatch))
            throw file.Refuse("'topicPrefix' must be names with slashes between them, such as uagv/v2");
        return usual with
        {
            TopicPrefix = prefix,
            MapId = fields.Text("mapId", usual.MapId),
            CellSize = fields.Number("cellSize", usual.CellSize, 0.01, 100),
            Origin = (fields.Number("originX", 0, -1e6, 1e6), fields.Number("originY", 0, -1e6, 1e6)),
            Lookahead = (int)fields.Whole("lookahead", usual.Lookahead, 2, 50),
            Silence = TimeSpan.FromSeconds(fields.Number("silenceSeconds", usual.Silence.TotalSeconds, 1, 3600)),
        };
    }

    public string TopicOf(Vehicle vehicle, string name) => $"{TopicPrefix}/{vehicle.Manufacturer}/{vehicle.SerialNumber}/{name}";

    public (double X, double Y) Metres(Cell cell) =>
        (Math.Round(Origin.X + cell.X * CellSize, 6), Math.Round(Origin.Y - cell.Y * CellSize, 6));

    public Cell CellAt(Position at) =>
        new((int)Math.Round((at.X - Origin.X) / CellSize), (int)Math.Round((Origin.Y - at.Y) / CellSize));

    public double Distance(Position at, Cell cell) => double.Hypot(at.X - Metres(cell).X, at.Y - Metres(cell).Y);

    private static Vehicle VehicleOf(JsonElement json, Dictionary<string, JsonElement> shared, string path)
    {
        var fields = new JsonFields(json, ["id", "manufacturer", "serialNumber", "version", "actions"], path);
        string Named(string key) => fields.Text(key, "") is var name && Name().IsMatch(name)
            ? name
            : throw new InputException($"a robot's '{key}' must be made of letters, digits and _ - . : and '{name}' is not", path);
        string version = fields.Text("version", "2.1.0");
        if (!Version().IsMatch(version))
            throw new InputException($"the protocol version must be 2.0.x or 2.1.x, not '{version}'", path);
        return new(
            fields.Text("id", Named("serialNumber")), Named("manufacturer"), Named("serialNumber"), version,
            ActionsIn(fields, path).UnionBy(shared, action => action.Key).ToDictionary());
    }

    private static Dictionary<string, JsonElement> ActionsIn(JsonFields owner, string path)
    {
        var actions = owner.Values.TryGetValue("actions", out var json) ? new JsonFields(json, _actionTypes, path).Values : [];
        return actions.Values.All(parameters => parameters.ValueKind == JsonValueKind.Object)
            ? actions
            : throw new InputException("an action's parameters must be an object, such as {\"loadType\":\"EPAL\"}", path);
    }

    [GeneratedRegex(@"^[A-Za-z0-9_.:-]+\z")]
    private static partial Regex Name();

    [GeneratedRegex(@"^2\.[01]\.\d+\z")]
    private static partial Regex Version();
}
