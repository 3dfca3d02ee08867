using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Simulation.Figures;

/// <summary>The running totals of a <see cref="RunSummary"/>, read from the moves and the events.</summary>
internal sealed class RunFigures(Layout layout, RobotPoses poses, RobotStates robots, int leastPickTime, Totals? saved)
{
    private readonly PercentileHistogram _taskTimes = new();
    private readonly StationFigures _stations = new(layout);
    private readonly LowerBounds _bounds = new(layout.Roadmap.Count);
    private long _distance = saved?.Distance ?? 0, _busySteps = saved?.BusySteps ?? 0, _pickSteps = saved?.PickSteps ?? 0;
    private long _chargingSteps, _chargerSteps;
    private int _cancelled = saved?.Cancelled ?? 0, _charges, _faults, _reslots;

    public int Done { get; private set; } = saved?.Done ?? 0;

    public double TaskTimeMean => _taskTimes.Mean;

    public Totals Totals => new(Done, _cancelled, _distance, _busySteps, _pickSteps);

    public void CountStep()
    {
        for (int robot = 0; robot < robots.Count; robot++)
        {
            if (poses.HasDriven(robot)) _distance++;
            if (robots.Is(robot, Absence.Charging)) _chargingSteps++;
            if (robots.IsPluggedIn[robot]) _chargerSteps++;
        }
        _busySteps += robots.BusyCount;
        _stations.CountQueues(robots);
    }

    public void Count(FleetEvent happening, Demand? demand, int now)
    {
        switch (happening.Kind)
        {
            case FleetEventKind.Arrive:
                // The step in which the robot arrives counts too, as no other can use the station in it.
                _pickSteps += happening.PickTime + 1;
                _stations.CountBusy(demand!.Station, happening.PickTime + 1);
                break;
            case FleetEventKind.Pick:
                _stations.CountPick(demand!.Station);
                if (demand.Shelf.Slot != demand.Shelf.Trip!.Origin) _reslots++;
                break;
            case FleetEventKind.Drop when demand!.State == TaskState.Done:
                Done++;
                _taskTimes.Add(now - demand.Release);
                _bounds.Count(demand);
                break;
            case FleetEventKind.Cancel:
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

    public RunSummary Summarise(int steps, int tasks, PercentileHistogram stepMicroseconds)
    {
        int stations = layout.StationCells.Length;
        double Share(long used, int among) => used == 0 || steps == 0 ? 0 : (double)used / steps / among;
        return new()
        {
            Steps = steps,
            Robots = robots.Count,
            Tasks = tasks,
            TasksDone = Done,
            TasksCancelled = _cancelled,
            TaskTimeMean = _taskTimes.Mean,
            TaskTimeP95 = _taskTimes.Percentile(95),
            TotalDistance = _distance,
            RobotUse = Share(_busySteps, robots.Count),
            StationUse = Math.Min(1, Share(_pickSteps, stations)),
            ChargingShare = Share(_chargingSteps, robots.Count),
            ChargerUse = Share(_chargerSteps, layout.ChargerCells.Length),
            Charges = _charges,
            Faults = _faults,
            Reslots = _reslots,
            Stations = _stations.Summarise(),
            FleetBound = _bounds.OfFleet(robots.Count),
            StationBound = _bounds.VisitsOfBusiestStation(Done, stations) * (leastPickTime + 1),
            ShelfBound = _bounds.OfBusiestShelf,
            PlanningSeconds = stepMicroseconds.Sum / 1e6,
            StepMsP50 = stepMicroseconds.Percentile(50) / 1e3,
            StepMsP99 = stepMicroseconds.Percentile(99) / 1e3,
        };
    }
}
