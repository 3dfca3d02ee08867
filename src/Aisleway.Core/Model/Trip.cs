namespace Aisleway.Model;

internal enum TripStage : byte { Fetching, Delivering, Picking, Returning }

/// <summary>What one robot does with one shelf: lift it, stop for each demand in turn, and put it down.</summary>
/// <remarks>The object is used again for later trips, so that a step allocates nothing.</remarks>
internal sealed class Trip
{
    private readonly List<Demand> _stops = new(1);

    public Shelf Shelf { get; private set; } = null!;

    public int Robot { get; private set; }

    public TripStage Stage { get; private set; }

    /// <summary>The demands in the order of their stops. Served and cancelled ones stay until the shelf is down.</summary>
    public ReadOnlySpan<Demand> Stops => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_stops);

    /// <summary>The demand of the present or next stop; on the way back, that of the last.</summary>
    public Demand Current { get; private set; } = null!;

    /// <summary>The slot in which the shelf stood when the trip began.</summary>
    public int Origin { get; private set; }

    /// <summary>When the lift, pick or drop that is under way ends; null if none is.</summary>
    public WorkEnd? WorkEnd { get; set; }

    public bool IsLastStop => !_stops.Exists(demand => demand.State == TaskState.Delivering);

    public bool IsLoaded => Stage != TripStage.Fetching;

    public bool IsBlocked => Current.Blockage is not null;

    /// <summary>Where the trip needs its robot next.</summary>
    public int Destination => Stage is TripStage.Delivering or TripStage.Picking ? Current.Station : Shelf.Slot;

    public void Begin(int robot, Demand first)
    {
        Robot = robot;
        Shelf = first.Shelf;
        Origin = Shelf.Slot;
        Stage = TripStage.Fetching;
        Current = first;
        WorkEnd = null;
        _stops.Clear();
        AddStop(first);
    }

    public void AddStop(Demand demand)
    {
        _stops.Add(demand);
        demand.Robot = Robot;
        demand.State = IsLoaded ? TaskState.Delivering : TaskState.Fetching;
        if (Stage == TripStage.Returning) GoOn();
    }

    /// <summary>Takes a stop out of a trip that has others, and has yet to lift.</summary>
    public void RemoveStop(Demand demand)
    {
        _stops.Remove(demand);
        Current = _stops[0];
    }

    public void HandTo(int robot)
    {
        WorkEnd = null;
        Robot = robot;
        foreach (var demand in _stops) demand.Robot = robot;
    }

    public void Lift()
    {
        foreach (var demand in _stops) demand.State = TaskState.Delivering;
        GoOn();
    }

    public void BeginPick(WorkEnd end)
    {
        Stage = TripStage.Picking;
        Current.State = TaskState.Picking;
        WorkEnd = end;
    }

    /// <summary>Heads for the first stop that is still to be served, or else for the slot.</summary>
    public void GoOn()
    {
        var next = _stops.Find(demand => demand.State == TaskState.Delivering);
        Stage = next is null ? TripStage.Returning : TripStage.Delivering;
        Current = next ?? Current;
        WorkEnd = null;
    }
}
