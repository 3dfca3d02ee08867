namespace Aisleway;

/// <summary>How a run ended.</summary>
public enum RunStatus
{
    /// <summary>All the work is over.</summary>
    Finished,

    /// <summary>It reached its last step with work left.</summary>
    StepLimit,

    /// <summary>A broken robot or a closed place makes all the work that is left impossible.</summary>
    Blocked,

    /// <summary>The work stopped advancing for another reason.</summary>
    Stalled,

    /// <summary>A custom dispatcher or planner failed.</summary>
    PolicyFailed,

    /// <summary>It was cancelled.</summary>
    Interrupted,

    /// <summary>It is one of a study's runs, and its input would not do.</summary>
    Refused,
}
