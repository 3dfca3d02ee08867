namespace Aisleway.Studies.Designs;

/// <summary>
/// Answers a search's questions from the runs that have been made, and guesses at the others. So a search is plain code that always
/// comes to an end, and what it has had to guess is what to run next. Once it guesses nothing, its answer is true, and the same
/// however many runs were made at a time.
/// </summary>
/// <param name="find">Gives a run that has been made.</param>
/// <param name="wouldDo">Guesses whether a design is enough.</param>
internal sealed class RunsAsked(Func<DayTrial, DayRun?> find, Func<Design, bool> wouldDo)
{
    private static readonly DayRun _enough = new(), _tooLittle = new() { LeftOver = 1 };

    /// <summary>In the order in which they were asked for.</summary>
    public OrderedDictionary<DayTrial, DayRun> Made { get; } = [];

    /// <summary>The same for those that were guessed. The first is sure to be needed.</summary>
    public List<DayTrial> Wanted { get; } = [];

    public DayRun this[DayTrial trial]
    {
        get
        {
            if (find(trial) is { } run) return Made[trial] = run;
            if (!Wanted.Contains(trial)) Wanted.Add(trial);

            // A design that has come as far as a whole run will mostly pass that, but not with more orders.
            bool isEnough = trial.MostLate is null ? trial.Upset != Upset.Growth : wouldDo(trial.Design);
            return isEnough ? _enough : _tooLittle;
        }
    }
}
