using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Formats;

namespace Aisleway.Viewer;

/// <summary>
/// Packs a timeline for <c>replay/timeline.ts</c>: a header, a line of events for each frame, a zero byte, and then four
/// <see cref="MotionTrack"/>s a robot, for its x, y, heading and charge.
/// </summary>
internal sealed class TimelinePacker
{
    // What a browser opens in seconds. The figures still cover the whole run, and the page says where the replay stops.
    private const int MostPoses = 40_000_000, MostFrames = 500_000;

    private static readonly HashSet<string> _shownEvents =
    [
        "add", "assign", "unassign", "lift", "arrive", "pick", "drop", "cancel", "fault", "recover", "close", "reopen",
        "order", "open", "take", "cancelOrder", "shortage", "receipt", "stow", "count",
    ];

    private readonly TimelineHeader _header;
    private readonly ITimelineFloor _floor;
    private readonly double? _capacity;
    private readonly RobotTracks[] _robots;
    private readonly ArrayBufferWriter<byte> _events = new();
    private readonly int _mostFrames;
    private int _frames;

    public TimelinePacker(JsonElement header)
    {
        _header = new TimelineHeaderReader(header, cause => new(cause)).Read();
        _floor = _header is SiteTimelineHeader site
            ? new SiteTimelineFloor(site.Site, site.Radius)
            : new GridTimelineFloor((GridTimelineHeader)_header, header);
        _capacity = header.TryGetProperty("battery", out var battery) ? TripEvent.NumberOf(battery, "capacity") : null;
        _robots = [.. _header.Robots.Select(_ => new RobotTracks())];
        _mostFrames = Math.Min(MostFrames, MostPoses / Math.Max(1, _robots.Length));
    }

    /// <summary>Whether a frame has been left out, as all later ones will be.</summary>
    public bool IsCutShort { get; private set; }

    public void Add(TimelineFrame frame)
    {
        IsCutShort = _frames == _mostFrames;
        if (IsCutShort) return;
        _frames++;
        bool hasCharges = _capacity > 0 && frame.Charges.Count == _robots.Length;
        for (int robot = 0; robot < _robots.Length; robot++)
        {
            if (hasCharges) _robots[robot].ChargeShare = Math.Clamp(frame.Charges[robot] / _capacity!.Value, 0, 1);
            _robots[robot].Add(_floor.ToTrackUnits(frame.Poses[robot]));
        }
        _events.Write("\n"u8);
        if (frame.Events.Count > 0) AddEvents(frame.Events);
    }

    /// <summary>Writes the page that replays the frames so far.</summary>
    public void WritePage(Stream output, string title, JsonObject summary)
    {
        byte[][] tracks = [.. _robots.SelectMany(robot => robot.Tracks).Select(track => track.ToBytes())];
        using var packed = new MemoryStream();
        using (var packer = ReportPage.Packer(packed, isUrgent: false))
        {
            packer.Write(JsonSerializer.SerializeToUtf8Bytes(PageHeader(tracks)));
            packer.Write(_events.WrittenSpan);
            packer.WriteByte(0);
            foreach (byte[] track in tracks) packer.Write(track);
        }
        ReportPage.Write(output, _floor.Module, title, summary, packed);
    }

    private JsonObject PageHeader(byte[][] tracks)
    {
        var header = _floor.ToJson();
        header["robots"] = JsonSerializer.SerializeToNode(_header.Robots.Select(id => id.ToString()));
        header["tick"] = _header.Tick;
        header["liftTime"] = _header.LiftTime;
        header["hasBatteries"] = _capacity > 0;
        header["isCutShort"] = IsCutShort;
        header["trackLengths"] = JsonSerializer.SerializeToNode(tracks.Select(track => track.Length));
        return header;
    }

    private void AddEvents(List<TripEvent> events)
    {
        using var json = new Utf8JsonWriter(_events);
        json.WriteStartArray();
        foreach (var happening in events.Where(happening => _shownEvents.Contains(happening.Type)))
        {
            json.WriteStartObject();
            json.WriteString("type"u8, happening.Type);
            if (happening.Task is { } task) json.WriteString("task"u8, task);
            if (happening.Robot is { } robot && (uint)robot < _robots.Length) json.WriteNumber("robot"u8, robot);
            if (NamesCell(happening) && happening.Cell is { } cell)
            {
                json.WriteNumber("x"u8, cell.X);
                json.WriteNumber("y"u8, cell.Y);
            }
            if (happening.From is { } from) json.WriteString("from"u8, from);
            if (happening.To is { } to) json.WriteString("to"u8, to);
            WriteOrderKeys(json, happening);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static bool NamesCell(TripEvent happening) =>
        happening is { Type: "add" or "close" or "reopen" or "open" or "count" } or { Type: "assign", Task: null };

    private static void WriteOrderKeys(Utf8JsonWriter json, TripEvent happening)
    {
        if (happening.Order is { } order) json.WriteString("order"u8, order);
        if (happening.Receipt is { } receipt) json.WriteString("receipt"u8, receipt);
        if (happening.Sku is { } sku) json.WriteString("sku"u8, sku);
        if (happening.Units is { } units) json.WriteNumber("units"u8, units);
        if (happening.Lines is null) return;
        json.WriteStartObject("lines"u8);
        foreach (var line in happening.Lines) json.WriteNumber(line.Sku, line.Units);
        json.WriteEndObject();
    }

    private sealed class RobotTracks
    {
        private readonly MotionTrack _x = new(), _y = new(), _heading = new(), _charge = new();
        private TimelinePose _last;

        // Counts on past 360, so that the viewer can blend any two frames.
        private double _degrees;

        public double ChargeShare { get; set; } = 1;

        public MotionTrack[] Tracks => [_x, _y, _heading, _charge];

        public void Add(TimelinePose pose)
        {
            if (pose.Heading != _last.Heading) _degrees += _last.TurnTo(pose.Heading);
            _last = pose;
            _x.Add((int)Math.Round(pose.X));
            _y.Add((int)Math.Round(pose.Y));
            _heading.Add((int)Math.Round(_degrees));
            _charge.Add((int)Math.Round(100 * ChargeShare));
        }
    }
}
