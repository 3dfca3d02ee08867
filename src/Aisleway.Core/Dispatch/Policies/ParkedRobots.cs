namespace Aisleway.Dispatch.Policies;

/// <summary>Helps a dispatcher to leave parked robots where they are, when there are more robots than can work.</summary>
internal sealed class ParkedRobots(DispatchView view)
{
    // The drive, in steps, worth making to a shelf that no other robot must first be pushed from under.
    private const int EvictionCost = 30;

    private readonly bool[] _isParkedOn = new bool[view.Travel.Roadmap.Count];
    private readonly List<int> _places = [];
    private readonly List<(Readiness Readiness, int Robot)> _order = [];

    private enum Readiness { InTheWay, UnderWantedShelf, Parked }

    public void Update()
    {
        foreach (int place in _places) _isParkedOn[place] = false;
        _places.Clear();
        for (int robot = 0; robot < view.RobotCount; robot++)
            if (view.TripOf(robot) is null) _places.Add(view.PositionOf(robot));
        foreach (int place in _places) _isParkedOn[place] = true;
    }

    public int CostOfEvicting(int robot, int slot) => _isParkedOn[slot] && view.PositionOf(robot) != slot ? EvictionCost : 0;

    /// <summary>Puts first the robots that must move anyway, and next those that need not drive to a shelf.</summary>
    public void PutInOrder(List<int> robots)
    {
        _order.Clear();
        foreach (int robot in robots) _order.Add((ReadinessAt(view.PositionOf(robot)), robot));
        _order.Sort();
        for (int index = 0; index < robots.Count; index++) robots[index] = _order[index].Robot;
    }

    private Readiness ReadinessAt(int position)
    {
        if (!view.HasShelf(position)) return Readiness.InTheWay;
        return view.IsOffered(position) ? Readiness.UnderWantedShelf : Readiness.Parked;
    }
}
