using Aisleway.Floors;
using Aisleway.Model;

namespace Aisleway.Studies.Designs;

/// <summary>The day for which a site is sized: its scenario, with no design yet, and the runs of it.</summary>
internal sealed class DesignDay
{
    /// <summary>The upsets: in percent more orders, and the seconds for which a robot is down.</summary>
    public const double Growth = 30, FaultSeconds = 3600;

    // In seconds. With neither due times nor shifts, these say what in time is: where orders have times of day, and where not.
    private const double UsualLeadTime = 2 * 3600, UsualShift = 8 * 3600;

    /// <exception cref="InputException">The scenario has no orders, or is invalid.</exception>
    public DesignDay(Scenario scenario)
    {
        if (scenario is { Orders: null or [], OrderCount: null or 0 }) throw new InputException("a sizing needs orders");
        if (scenario.Robots is not null) throw new InputException("a sizing places the robots itself, so it takes no list of them");
        Floor = scenario.FloorFor(scenario.Options);
        if (Floor.StationCells.Length == 0) throw new InputException(Floor.Lacks(Tile.Station));
        var options = scenario.Options.On(Floor);
        options = options with { Kinematics = options.Kinematics ?? new(), Threads = 1 };

        // Timing every tick would take a good part of a quiet day.
        if (options.StepBudget is null) options = options with { Clock = null };
        scenario = (scenario with { Options = options }).OnDay();
        Hours = scenario.Options.CalendarOn(Floor).Picking;

        var given = scenario.Orders ?? [];
        if (scenario.LeadTime is null && Hours.IsAlways && given.All(order => order.Due is null))
        {
            double seconds = given.DistinctBy(order => order.Release).Skip(1).Any() ? UsualLeadTime : UsualShift;
            scenario = scenario with { LeadTime = seconds / scenario.StepTime };
        }

        Scenario = scenario;
        var setup = (scenario with { RobotCount = 1, RobotsByType = null }).SetUp();
        Goods = new(setup.Orders, setup.Options.Orders!.Stock, setup.Receipts, ShelfCapacity: null);
    }

    public Scenario Scenario { get; }

    /// <summary>With all that is drawn.</summary>
    public Floor Floor { get; }

    /// <summary>When any of its pick stations is open.</summary>
    public OpenHours Hours { get; }

    /// <summary>As they are run, after growth, and with their due times.</summary>
    public Goods Goods { get; }

    public int Lines => Goods.Orders.Sum(order => order.Lines.Count);

    /// <summary>The step at which the busiest hour begins, or the stations open after that.</summary>
    public double Peak =>
        Hours.NextOpening(PeakHour.StartOf(Goods.Orders, Scenario.StepTime) * Scenario.StepTime) / Scenario.StepTime;

    public Scenario With(Design design, long seed) => Scenario with
    {
        Options = Scenario.Options with { Seed = seed },
        RobotsByType = Scenario.Options.RobotTypes is null ? null : design.Robots,
        RobotCount = design.RobotCount,
        Stations = design.Stations,
        Chargers = design.Chargers,
    };

    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public DayRun Run(DayTrial trial, CancellationToken cancellation)
    {
        try
        {
            var scenario = Upsetting(With(trial.Design, trial.Seed), trial.Upset);
            if (trial.Added is { } what)
                scenario = Addition.Of(what, scenario, share: 0)?.Scenario ?? throw new InputException("no room");
            return new DayWatch(scenario.NewFleet(), Hours).Run(trial.MostLate, cancellation);
        }
        catch (InputException refusal)
        {
            return new() { IsRefused = true, Failure = refusal.Message };
        }
    }

    private Scenario Upsetting(Scenario scenario, Upset upset)
    {
        if (upset == Upset.Growth) return scenario with { Growth = (100 + scenario.Growth) * (1 + Growth / 100) - 100 };
        if (upset == Upset.None) return scenario;
        var fault = new Fault(scenario.SetUp().Robots[0].Id, Math.Ceiling(Peak), Math.Ceiling(FaultSeconds / scenario.StepTime));
        return scenario with { Options = scenario.Options with { Faults = [.. scenario.Options.Faults, fault] } };
    }
}
