using Aisleway.Common;
using Aisleway.Dispatch;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Simulation.Charging;
using Aisleway.Simulation.Trips;

namespace Aisleway.Simulation.Queues;

/// <summary>Sends robots that have nothing to do out of the aisles, each under the nearest shelf that is free.</summary>
internal sealed class ParkSpareRobots(
    RobotStates robots, Shelves shelves, TravelDistances travel, FleetCharging? charging, bool[] shut, WaitingPlaces waiting)
{
    // The vertices that a robot looks at for a place, and the steps after which it looks again if it found none.
    private const int MostSearched = 400, SearchInterval = 8;

    private readonly Graph _graph = travel.Roadmap.Graph;
    private readonly bool[] _isParking = new bool[robots.Count];
    private readonly Tick[] _nextSearch = new Tick[robots.Count];
    private readonly IndexSet _occupied = new(travel.Roadmap.Count), _reached = new(travel.Roadmap.Count);

    public void Run(Tick now)
    {
        _occupied.Clear();
        foreach (int position in robots.Positions) _occupied.Add(position);
        for (int robot = 0; robot < robots.Count; robot++)
        {
            bool mustPark = IsSpare(robot) && !HasShelf(robots.Positions[robot]);
            if (_isParking[robot] && !(mustPark && waiting.PlaceOf(robot) is { } place && IsFree(place)))
            {
                _isParking[robot] = false;
                waiting.Release(robot);
            }
            if (mustPark && !_isParking[robot] && robots.BusyCount > 0 && now >= _nextSearch[robot]) Park(robot, now);
        }
    }

    private bool IsSpare(int robot) => robots.Trips[robot] is null && !robots.Is(robot, Absence.Down)
        && (charging is null || (charging.Errands.StageOf(robot) < ChargingStage.Driving && !charging.Batteries.IsLow(robot)));

    private bool HasShelf(int vertex) => shelves.In(vertex) is { Trip: null or { IsLoaded: false } };

    private bool IsFree(int vertex) => shelves.In(vertex) is { Trip: null } && !_occupied.Contains(vertex) && !shut[vertex];

    private void Park(int robot, Tick now)
    {
        if (NearestPlace(robots.Positions[robot]) is not { } place)
        {
            _nextSearch[robot] = now + SearchInterval;
            return;
        }
        _isParking[robot] = true;
        waiting.Send(robot, place);
    }

    private int? NearestPlace(int from)
    {
        _reached.Clear();
        _reached.Add(from);
        for (int index = 0; index < Math.Min(_reached.Count, MostSearched); index++)
        {
            int vertex = _reached.Members[index];
            if (IsFree(vertex) && !waiting.IsTaken(vertex)) return vertex;
            foreach (int next in _graph.Exits(vertex))
            {
                bool isParkedOn = _occupied.Contains(next) && HasShelf(next);
                if (!shut[next] && !isParkedOn && travel.Regions[next] == travel.Regions[from]) _reached.Add(next);
            }
        }
        return null;
    }
}
