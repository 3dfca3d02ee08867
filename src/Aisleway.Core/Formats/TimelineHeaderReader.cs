using System.Text.Json;
using Aisleway.Checking;

namespace Aisleway.Formats;

/// <summary>Reads a timeline's header. Version 1 is upgraded here, so that nothing else need know of it.</summary>
internal sealed class TimelineHeaderReader(HeaderValue header)
{
    private const int StandbyOverRunning = 5;

    private bool IsVersion1 => header["version"].Whole() == 1;

    public TimelineHeader Read() => IsVersion1 ? Upgrade(header["tick"].Positive()) : Read(header["tick"].Positive());

    /// <summary>What reads the events of the frames.</summary>
    public Func<JsonElement, double, TripEvent> EventReader(TimelineHeader read)
    {
        if (!IsVersion1) return TripEvent.Of;
        // Other programs may have given their own meanings to the types that version 1 did not have on that floor.
        bool isGrid = read.Floor is ReplayedGrid;
        bool IsKnown(string type) => isGrid ? type != "ride" : type is "add" or "assign" or "unassign" or "lift" or "drop"
            or "fault" or "recover" or "charge";
        return (json, time) =>
        {
            var happening = isGrid ? TripEvent.OfCells(json, time) : TripEvent.Of(json, time) with { Shelf = null };
            return IsKnown(happening.Type) ? happening : happening with { Type = $"'{happening.Type}'" };
        };
    }

    private static TimelineRobotType ReadType(string name, HeaderValue type)
    {
        MotionLimits Limits(bool isLoaded)
        {
            double Limit(string key) => type[key].Pair("[empty, loaded]") is var (empty, loaded) && isLoaded
                ? loaded.Positive()
                : empty.Positive();
            return new(Limit("speed"), Limit("acceleration"), Limit("braking"), Limit("turnRate"));
        }
        return new(name, Limits(isLoaded: false), Limits(isLoaded: true), type["liftTime"].Number(), Radius(type["radius"]))
        {
            FaceTime = type["faceTime"].IsGiven ? type["faceTime"].Number() : null,
            Hours = type["runHours"].IsGiven ? ReadHours(type) : null,
        };
    }

    private static BatteryHours ReadHours(HeaderValue type)
    {
        double running = type["runHours"].Positive();
        double standing = type["standbyHours"].IsGiven ? type["standbyHours"].Positive() : StandbyOverRunning * running;
        return new(running, standing, type["chargeHours"].Positive());
    }

    private static double Radius(HeaderValue radius) => radius.Number(most: TimelineFloorReader.MostMetres);

    private TimelineHeader Read(double tick)
    {
        var types = header["types"].Fields("each robot type")
            .ToDictionary(type => type.Key, type => ReadType(type.Key, type.Value));
        double shelfRadius = Radius(header["shelfRadius"]);
        double reach = types.Values.Select(type => type.StandingReach(tick)).Append(2 * shelfRadius).Max();
        double? capacity = header["battery"].IsGiven ? header["battery"]["capacity"].Positive() : null;
        var floor = TimelineFloorReader.Read(header, reach);
        TimelineRobot ReadRobot(HeaderValue robot)
        {
            var type = types.GetValueOrDefault(robot["type"].Name()) ?? throw robot["type"].Refuse("one of the header's 'types'");
            return new(robot["id"].Name(), type, floor) { Charge = robot["charge"].Number(usual: 1, most: 1) * (capacity ?? 1) };
        }
        var work = WorkHeaderReader.Read(header, givesCells: false) with
        {
            LineTime = header["lineTime"].Number(),
            PutTime = header["putTime"].Number(),
            Tick = tick,
        };
        return new(tick, floor, Array.ConvertAll(header["robots"].Required("a list").Items(), ReadRobot), work)
        {
            HoldsNodes = floor is ReplayedGrid || header["holdNodes"].Flag(),
            ShelfRadius = shelfRadius,
            Capacity = capacity,
        };
    }

    /// <summary>Version 1 has one type of robot, and either a grid with shelves or a site with transports.</summary>
    private TimelineHeader Upgrade(double tick)
    {
        const string Ids = "a list of ids";
        bool isSite = header["site"].IsGiven;
        double acceleration = header["acceleration"].Positive();
        var limits = new MotionLimits(header["topSpeed"].Positive(), acceleration, acceleration, header["turnRate"].Positive());
        double radius = isSite ? Radius(header["radius"].Required("a number above 0")) : 0;
        var type = new TimelineRobotType("robot", limits, limits, header["liftTime"].Number(), radius);
        ReplayedFloor floor = isSite
            ? TimelineFloorReader.ReadRoadmap(header["site"], type.StandingReach(tick))
            : TimelineFloorReader.ReadGrid(header["layout"], [header["layout"]], (header["cellSize"], header["cellSize"]));
        double? capacity = TripEvent.NumberOf(header["battery"].Json, "capacity") is > 0 and var full ? full : null;
        var robots = header["robots"].Required(Ids).Items(Ids)
            .Select(id => new TimelineRobot(id.Name(), type, floor) { Charge = capacity ?? 1 });
        var work = isSite ? new(0, 0, false) : WorkHeaderReader.Read(header, givesCells: true);
        return new(tick, floor, [.. robots], work) { HoldsNodes = !isSite, Capacity = capacity };
    }
}
