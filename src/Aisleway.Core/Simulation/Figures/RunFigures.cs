using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Simulation.Figures;

/// <summary>The running totals of a <see cref="RunSummary"/>, read from the moves and the events.</summary>
internal sealed class RunFigures(
    Layout layout, RobotPoses poses, RobotStates robots, RobotTimeFigures robotTime, RunClock clock, Totals? saved, long savedPicks)
{
    private const double SecondsPerHour = 3600;

    private readonly PercentileHistogram _taskTimes = new();
    private readonly StationFigures _stations = new(layout);
    private readonly LowerBounds _bounds = new(layout.Roadmap.Count);
    private long _distance = saved?.Distance ?? 0, _busySteps = saved?.BusySteps ?? 0, _pickSteps = saved?.PickSteps ?? 0;
    private long _chargingSteps, _chargerSteps, _lifts;
    private int _cancelled = saved?.Cancelled ?? 0, _charges, _faults, _reslots;
    private double _lastEvent = clock.Start.Seconds;

    /// <summary>On a shared trip a task is done at its pick, and otherwise once its shelf is back.</summary>
    public bool IsDoneAtPick { private get; init; }

    /// <summary>With orders, a picker counts as working for this many steps a unit.</summary>
    public int UnitTime { private get; init; }

    public int Done { get; private set; } = saved?.Done ?? 0;

    /// <summary>The picks made in real time.</summary>
    public long TimedPicks { get; private set; } = savedPicks;

    public double TaskTimeMean => _taskTimes.Mean * Unit;

    public double? PicksPerHour => clock.IsRealTime ? Ratio(SecondsPerHour * TimedPicks, _lastEvent) : null;

    public Totals Totals => new(Done, _cancelled, _distance, _busySteps, _pickSteps);

    /// <summary>What a step of the loop counts as: its seconds in real time, and else 1.</summary>
    private double Unit => clock.IsRealTime ? clock.Tick : 1;

    public void CountStep(int now)
    {
        for (int robot = 0; robot < robots.Count; robot++)
        {
            if (poses.HasDriven(robot)) _distance++;
            if (robots.Is(robot, Absence.Charging)) _chargingSteps++;
            if (robots.IsPluggedIn[robot]) _chargerSteps++;
        }
        _busySteps += robots.BusyCount;
        _stations.CountQueues(robots);
        robotTime.CountStep(now);
    }

    public void Count(FleetEvent happening, Demand? demand, int now)
    {
        _lastEvent = Math.Max(_lastEvent, happening.Seconds ?? 0);
        switch (happening.Kind)
        {
            case FleetEventKind.Arrive:
                CountArrival(demand!, happening.PickTime, now);
                break;
            case FleetEventKind.Take:
                _pickSteps += (long)happening.Units * UnitTime * clock.TicksPerStep;
                break;
            case FleetEventKind.Lift when demand == demand!.Shelf.Trip!.Current:
                _lifts++;
                break;
            case FleetEventKind.Pick:
                CountPick(demand!, now);
                break;
            case FleetEventKind.Drop when demand is { State: TaskState.Done, IsVisit: false } && !IsDoneAtPick:
                CountDone(demand, now);
                break;
            case FleetEventKind.Cancel when demand is { IsVisit: false }:
                _cancelled++;
                break;
            case FleetEventKind.Charge:
                _charges++;
                break;
            case FleetEventKind.Fault:
                _faults++;
                break;
        }
    }

    private void CountArrival(Demand demand, int pickTime, int now)
    {
        int station = demand.Station;
        robotTime.NotePick(station, pickTime, now);
        if (!_stations.Has(station)) return;
        if (!demand.IsVisit) _pickSteps += (long)pickTime * clock.TicksPerStep;
        // In steps, a station has its shelf for the step of arrival too.
        _stations.CountBusy(station, clock.IsRealTime ? clock.After(0, pickTime) : pickTime + 1);
    }

    private void CountPick(Demand demand, int now)
    {
        if (_stations.Has(demand.Station)) _stations.CountPick(demand.Station);
        if (demand.Shelf.Trip is { Stage: TripStage.Returning } trip && trip.Origin != demand.Shelf.Slot) _reslots++;
        if (demand.IsVisit) return;
        if (clock.IsRealTime) TimedPicks++;
        if (IsDoneAtPick) CountDone(demand, now);
    }

    private void CountDone(Demand task, int now)
    {
        Done++;
        _taskTimes.Add(now - task.Release);
        _bounds.Count(task, release: (int)(task.Release * Unit));
    }

    /// <summary>A visit takes a station for at least <paramref name="leastVisit"/>, in steps or in real time seconds.</summary>
    public RunSummary Summarise(int steps, int tasks, double leastVisit, PercentileHistogram stepMicroseconds)
    {
        int stations = layout.StationCells.Length;
        double Share(long used, int among) => Ratio(Ratio(used, steps), among);
        return new()
        {
            Steps = steps,
            Robots = robots.Count,
            Tasks = tasks,
            TasksDone = Done,
            Lifts = _lifts,
            TasksCancelled = _cancelled,
            TaskTimeMean = TaskTimeMean,
            TaskTimeP95 = (int)Math.Round(_taskTimes.Percentile(95) * Unit),
            TotalDistance = _distance,
            RobotUse = Share(_busySteps, robots.Count),
            RobotTime = robotTime.Summarise(),
            LimitedBy = robotTime.Limit(),
            StationUse = Math.Min(1, Share(_pickSteps, stations)),
            ChargingShare = Share(_chargingSteps, robots.Count),
            ChargerUse = Share(_chargerSteps, layout.ChargerCells.Length),
            Charges = _charges,
            Faults = _faults,
            Reslots = _reslots,
            Seconds = clock.IsRealTime ? Math.Round(_lastEvent, RunClock.Decimals) : null,
            PicksPerHour = PicksPerHour,
            Stations = _stations.Summarise(),
            FleetBound = _bounds.OfFleet(robots.Count),
            StationBound = (int)(_bounds.VisitsOfBusiestStation(Done, stations) * leastVisit),
            ShelfBound = _bounds.OfBusiestShelf,
            PlanningSeconds = stepMicroseconds.Sum / 1e6,
            StepMsP50 = stepMicroseconds.Percentile(50) / 1e3,
            StepMsP99 = stepMicroseconds.Percentile(99) / 1e3,
        };
    }

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;
}
