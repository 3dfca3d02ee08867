using Aisleway.Common;
using Aisleway.Dispatch;

namespace Aisleway.Simulation;

/// <summary>Keeps the running totals from which a <see cref="RunSummary"/> is made.</summary>
internal sealed class Tally(Layout layout, int robots, int pickTime)
{
    private readonly PercentileHistogram _taskTimes = new(), _stepMicroseconds = new();
    private readonly int[] _namedVisits = new int[layout.Grid.Count];
    private readonly int[] _shelfWork = new int[layout.Grid.Count];
    private readonly StationTally _stations = new(layout);
    private long _distance, _busySteps, _pickSteps, _leastWork, _chargingSteps, _chargerSteps;
    private int _mostVisits, _shelfBound, _charges, _faults, _reslots;

    public int Done { get; private set; }

    public int Cancelled { get; private set; }

    public double TaskTimeMean => _taskTimes.Mean;

    public Totals Totals
    {
        get => new(Done, Cancelled, _distance, _busySteps, _pickSteps);
        set => (Done, Cancelled, _distance, _busySteps, _pickSteps) = value;
    }

    public void CountStep(int moved, int awayCharging, Desk desk)
    {
        (_distance, _busySteps, _chargingSteps) = (_distance + moved, _busySteps + desk.BusyCount, _chargingSteps + awayCharging);
        _stations.CountStep(desk);
    }

    public void CountStepTime(TimeSpan time) => _stepMicroseconds.Add((int)Math.Clamp(time.TotalMicroseconds, 0, int.MaxValue));

    public void CountPickTime(int station, int steps)
    {
        _pickSteps += steps + 1;
        _stations.CountPickTime(station, steps);
    }

    public void CountPick(int station) => _stations.CountPick(station);

    public void CountCharge() => _charges++;

    public void CountChargerStep() => _chargerSteps++;

    public void CountFaults(int count) => _faults += count;

    public void CountReslot() => _reslots++;

    public void CountCancelled() => Cancelled++;

    public void CountDone(Job job, int now)
    {
        Done++;
        _taskTimes.Add(now - job.Release);
        _leastWork += job.LeastWork;
        if (job.NamesStation) _mostVisits = Math.Max(_mostVisits, ++_namedVisits[job.Station]);
        _shelfBound = Math.Max(_shelfBound, Math.Max(_shelfWork[job.ShelfName] += job.LeastWork, job.Release + job.LeastWork));
    }

    public RunSummary Summarise(int steps, int tasks)
    {
        int stations = layout.StationCells.Length;
        return new()
        {
            Steps = steps,
            Robots = robots,
            Tasks = tasks,
            TasksDone = Done,
            TasksCancelled = Cancelled,
            TaskTimeMean = _taskTimes.Mean,
            TaskTimeP95 = _taskTimes.Percentile(95),
            TotalDistance = _distance,
            RobotUse = steps == 0 ? 0 : (double)_busySteps / steps / robots,
            StationUse = steps == 0 ? 0 : Math.Min(1, (double)_pickSteps / steps / stations),
            ChargingShare = steps == 0 ? 0 : (double)_chargingSteps / steps / robots,
            ChargerUse = _chargerSteps == 0 ? 0 : (double)_chargerSteps / steps / layout.ChargerCells.Length,
            Charges = _charges,
            Faults = _faults,
            Reslots = _reslots,
            Stations = _stations.Summarise(),
            FleetBound = (int)((_leastWork + robots - 1) / robots),
            StationBound = Math.Max(_mostVisits, (Done + stations - 1) / stations) * (pickTime + 1),
            ShelfBound = _shelfBound,
            PlanningSeconds = _stepMicroseconds.Sum / 1e6,
            StepMsP50 = _stepMicroseconds.Percentile(50) / 1e3,
            StepMsP99 = _stepMicroseconds.Percentile(99) / 1e3,
        };
    }
}
