using Aisleway.Model;

namespace Aisleway.Simulation.Trips;

/// <summary>Where robots are to wait out of the way, in place of driving to their goals.</summary>
internal sealed class WaitingPlaces(RobotStates robots, int vertices)
{
    private readonly int?[] _places = new int?[robots.Count];
    private readonly int[] _claims = new int[vertices];
    private readonly bool[] _hasArrived = new bool[robots.Count];

    public int? PlaceOf(int robot) => _places[robot];

    public bool IsTaken(int place) => _claims[place] > 0;

    /// <summary>Has a robot wait at a place. It gives way there as an idle one does, and then comes back.</summary>
    public void Send(int robot, int? place)
    {
        if (_places[robot] == place) return;
        if (_places[robot] is { } old) _claims[old]--;
        if (place is { } taken) _claims[taken]++;
        _places[robot] = place;
        robots.Diverted.Add(robot);
    }

    public void Release(int robot) => Send(robot, null);

    /// <summary>Asks for new goals for the robots that have reached their places, or been pushed off them.</summary>
    public void NoteArrivals()
    {
        for (int robot = 0; robot < robots.Count; robot++)
        {
            bool hasArrived = _places[robot] == robots.Positions[robot];
            if (hasArrived != _hasArrived[robot]) robots.Diverted.Add(robot);
            _hasArrived[robot] = hasArrived;
        }
    }
}
