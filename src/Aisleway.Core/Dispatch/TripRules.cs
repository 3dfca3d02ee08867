using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>Which trips are possible, for all policies alike: by one-way doors, shut vertices and batteries.</summary>
internal sealed class TripRules(
    RobotStates robots, Backlog backlog, TravelDistances travel, Reachability reachability, Batteries? batteries)
{
    /// <summary>Whether a robot may fetch any shelf in its own region.</summary>
    public bool AllowsAllInRegion => batteries is null && !reachability.IsRestricted;

    public bool IsShut(int vertex) => reachability.IsShut(vertex);

    public bool Serves(int slot, int station) => reachability.Serves(slot, station);

    /// <summary>Whether a robot may be sent for a load. It leaves its region for good only once no work is left there.</summary>
    public bool MayGo(int robot, Load load)
    {
        int from = robots.Positions[robot], region = travel.Regions[from], slot = load.Slot;
        bool MayLeave() => !backlog.HasWorkIn(region) || (load.End != slot && travel.Reaches(load.End, from));
        bool mayGetThere = region == travel.Regions[slot] || (MayLeave() && travel.Reaches(from, slot));
        return mayGetThere && reachability.Leads(from, slot, loaded: false);
    }

    /// <summary>The same, and whether its battery would last for the load's next demand.</summary>
    public bool MayFetch(int robot, Load load) => MayGo(robot, load) && batteries?.Afford(robot, load) != false;

    /// <summary>Whether a robot's battery would last for a trip from a slot to a station.</summary>
    public bool HasChargeFor(int robot, int slot, int station) => batteries is null
        || batteries.Suffices(batteries.Charges[robot], robots.Positions[robot], slot, travel.RoundTrip(slot, station));

    /// <summary>A dispatcher's choice of station stands only if the battery allows it, and the way is open.</summary>
    public int StationFor(int robot, Demand demand, int chosen)
    {
        if (demand.NamesStation) return demand.Station;
        int slot = demand.Shelf.Slot;
        int station = HasChargeFor(robot, slot, chosen) ? chosen : demand.Station;
        return Serves(slot, station) ? station : reachability.OpenStation(slot) ?? station;
    }

    /// <summary>Whether a trip could go on to one more station, after all its stops, and then back to its slot.</summary>
    public bool MayCallAt(Trip trip, int station)
    {
        int slot = trip.Shelf.Slot, start = trip.IsLoaded ? robots.Positions[trip.Robot] : slot, last = start;
        long moves = 0;
        foreach (var stop in trip.Stops)
        {
            if (stop.State > TaskState.Picking) continue;
            moves += travel.Loaded(last, stop.Station);
            last = stop.Station;
        }
        moves += (long)travel.Loaded(last, station) + travel.RoundTrip(slot, station) - travel.Loaded(slot, station);
        if (travel.RoundTrip(slot, station) >= Graph.Unreachable || moves >= Graph.Unreachable) return false;
        if (!Serves(slot, station) || !reachability.Leads(last, station, loaded: true)) return false;
        int from = trip.IsLoaded ? slot : robots.Positions[trip.Robot];
        return batteries?.Suffices(batteries.Charges[trip.Robot], from, slot, (int)moves) != false;
    }

    /// <summary>Whether any robot could take a shelf to a station and back, on a full battery.</summary>
    public bool MayEverServe(int slot, int station)
    {
        int roundTrip = travel.RoundTrip(slot, station);
        if (roundTrip >= Graph.Unreachable || !Serves(slot, station)) return false;
        return batteries is null || batteries.Needs.FromCharger(slot, roundTrip) <= batteries.Model.Capacity;
    }

    /// <summary>Whether a trip may end in another slot, which must put neither shelf nor robot beyond a battery's reach.</summary>
    public bool MayStore(Trip trip, int slot)
    {
        int from = trip.Current.Station;
        return Serves(slot, from) && (batteries is null || StaysInRange(batteries, trip.Robot, from, slot));
    }

    private bool StaysInRange(Batteries batteries, int robot, int from, int slot)
    {
        int longest = travel.Stations.Select(to => travel.RoundTrip(slot, to)).Where(steps => steps < Graph.Unreachable).Max();
        return batteries.Needs.FromCharger(slot, longest) <= batteries.Model.Capacity
            && batteries.Suffices(batteries.Charges[robot], slot, slot, travel.RoundTrip(slot, from) / 2);
    }
}
