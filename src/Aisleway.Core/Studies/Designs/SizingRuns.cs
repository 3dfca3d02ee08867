namespace Aisleway.Studies.Designs;

/// <summary>Keeps a sizing's runs from one process to the next. Threads may share it.</summary>
internal interface IDayRunStore
{
    DayRun? Read(DayTrial trial);

    void Write(DayTrial trial, DayRun run);
}

/// <summary>
/// Makes the runs of a sizing. A search needs one after another, so further threads make those that it is likely to need next, and
/// give them up if it turns the other way.
/// </summary>
internal sealed class SizingRuns
{
    // Guesses at the fleet that is needed, as shares of the likely one, and at the stations beyond their bound.
    private static readonly (double Robots, double Stations)[] _guesses =
        [(1, 1), (1.25, 1), (0.8, 1), (1.1, 1.3), (0.9, 1.3), (1.5, 1.3), (0.6, 1), (1, 1.7), (2, 1), (0.4, 1)];

    private readonly Dictionary<DayTrial, DayRun?> _runs = [];
    private readonly Dictionary<DayTrial, (Task<DayRun> Task, CancellationTokenSource Cancellation)> _running = [];

    /// <exception cref="InputException">A setting is out of range, or the scenario is refused.</exception>
    public SizingRuns(Sizing sizing)
    {
        if (sizing.OnTime is not (>= 0 and <= 100))
            throw new InputException($"on time takes from 0 to 100 percent, not {sizing.OnTime}");
        if (sizing.Seeds < 1) throw new InputException($"the number of seeds must be at least 1, not {sizing.Seeds}");
        sizing.Prices?.Check();
        Sizing = sizing;
        Day = new(sizing.Scenario);
        Space = new(Day, sizing.Prices, sizing.OnTime);
        ShortOrders = Day.Goods.ShortOrders();
    }

    public Sizing Sizing { get; }

    public DesignDay Day { get; }

    public DesignSpace Space { get; }

    public List<Order> ShortOrders { get; }

    public IDayRunStore? Store { get; set; }

    /// <summary>The runs that may be needed soon, the likeliest first. There are none once the answer is known.</summary>
    public List<DayTrial> Wanted()
    {
        if (ShortOrders.Count > 0) return [];
        var lists = _guesses.Select(guess => Ask(guess).Runs.Wanted).ToList();
        var ranked = lists.SelectMany((list, place) => list.Select((trial, depth) => (trial, Rank: depth + 0.9 * place)));
        return [.. ranked.OrderBy(each => each.Rank).Select(each => each.trial).Distinct()];
    }

    /// <summary>The action is told how many runs are made, and about how many there will be.</summary>
    /// <exception cref="InputException">The scenario is refused with every design.</exception>
    public SizingResult Run(Action<int, int>? onProgress, CancellationToken cancellation)
    {
        if (ShortOrders.Count > 0) return new() { Status = SizingStatus.ShortOfStock };
        List<DayTrial> TellAndList()
        {
            var asked = Ask(_guesses[0]).Runs;
            onProgress?.Invoke(asked.Made.Count, asked.Made.Count + asked.Wanted.Count);
            return Wanted();
        }

        Make(TellAndList, cancellation);
        if (cancellation.IsCancellationRequested) return new() { Status = SizingStatus.Interrupted };
        var (result, runs) = Ask(_guesses[0]);
        return result.Days is [{ IsRefused: true } refused]
            ? throw new InputException(refused.Failure!)
            : result with { Runs = runs.Made.Count };
    }

    /// <summary>Makes runs from a list, which is asked for anew after each, until that is empty. Returns how many.</summary>
    public int Make(Func<List<DayTrial>> list, CancellationToken cancellation)
    {
        int made = 0;
        for (var wanted = list(); _running.Count + wanted.Count > 0; wanted = cancellation.IsCancellationRequested ? [] : list())
        {
            foreach (var trial in _running.Keys.Except(wanted)) _running[trial].Cancellation.Cancel();
            foreach (var trial in wanted.Except(_running.Keys).Take(Sizing.Scenario.Options.Threads - _running.Count).ToList())
                Start(trial, cancellation);
            Task.WaitAny([.. _running.Values.Select(each => each.Task)], CancellationToken.None);
            foreach (var trial in _running.Keys.Where(trial => _running[trial].Task.IsCompleted).ToList())
                made += Collect(trial) ? 1 : 0;
        }

        return made;
    }

    public bool IsMade(DayTrial trial) => Find(trial) is not null;

    private void Start(DayTrial trial, CancellationToken cancellation)
    {
        var own = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var task = Task.Factory.StartNew(
            () => Day.Run(trial, own.Token), own.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        _running[trial] = (task, own);
    }

    private bool Collect(DayTrial trial)
    {
        _running.Remove(trial, out var ended);
        ended.Cancellation.Dispose();
        if (ended.Task.IsCanceled) return false;
        var run = ended.Task.GetAwaiter().GetResult();
        _runs[trial] = run;
        Store?.Write(trial, run);
        return true;
    }

    private DayRun? Find(DayTrial trial) => _runs.TryGetValue(trial, out var run) ? run : _runs[trial] = Store?.Read(trial);

    private (SizingResult Result, RunsAsked Runs) Ask((double Robots, double Stations) guess)
    {
        bool WouldDo(Design design) => design.Stations >= Math.Round(guess.Stations * Space.LeastStations + 0.2)
            && design.Robots.Sum(type => (type.Value + 0.5) / Space.MakeNamed(type.Key).LikelyFor(Space.Pace)) >= guess.Robots;
        var runs = new RunsAsked(Find, WouldDo);
        return (new SizingCourse(Day, Space, Sizing.Seeds, runs).Follow(), runs);
    }
}
