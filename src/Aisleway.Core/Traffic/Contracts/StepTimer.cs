namespace Aisleway.Traffic.Contracts;

/// <summary>Keeps steps within a time budget. It learns how long a step goes on after planning, and holds that much back.</summary>
internal sealed class StepTimer(TimeProvider clock, TimeSpan budget)
{
    // A margin for what no step can foresee: even an idle machine now and then holds a thread up for over 20 ms.
    // An overrun can cost a whole step, and the last milliseconds of search gain next to nothing.
    private const double MarginShare = 0.05, GreatestMarginShare = 0.3, MarginSeconds = 0.03;

    // The estimate of the time after planning rises at once, and falls by this factor in a step.
    private const double AfterPlanningDecay = 0.9;

    // A machine that has made one step late will do so again, so the margin grows by the lateness, and shrinks slowly.
    private const double CautionKept = 0.995, GreatestCautionShare = 0.2;

    private long _began;
    private double _planningEnded, _afterPlanning, _caution;

    public TimeSpan Budget => budget;

    public int Overruns { get; private set; }

    /// <summary>How much of the time for planning is gone: 1 or more when the planner must stop.</summary>
    public double ShareUsed =>
        Elapsed / Math.Max(1e-6, budget.TotalSeconds - Margin - Math.Min(_afterPlanning, budget.TotalSeconds / 2));

    private double Elapsed => clock.GetElapsedTime(_began).TotalSeconds;

    private double Margin =>
        Math.Clamp(MarginSeconds, MarginShare * budget.TotalSeconds, GreatestMarginShare * budget.TotalSeconds) + _caution;

    public void BeginStep()
    {
        _began = clock.GetTimestamp();
        _planningEnded = double.PositiveInfinity;
    }

    public void EndPlanning() => _planningEnded = Elapsed;

    /// <summary>Returns how long the step took.</summary>
    public TimeSpan EndStep()
    {
        var taken = clock.GetElapsedTime(_began);
        _afterPlanning = Math.Max(AfterPlanningDecay * _afterPlanning, taken.TotalSeconds - _planningEnded);
        double lateness = Math.Max(0, (taken - budget).TotalSeconds);
        _caution = Math.Min(CautionKept * _caution + lateness, GreatestCautionShare * budget.TotalSeconds);
        if (taken > budget) Overruns++;
        return taken;
    }
}
