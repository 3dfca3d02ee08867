namespace Aisleway.League;

/// <summary>What it costs to give a robot a task of the pool, in steps, for a score that counts finished tasks.</summary>
/// <param name="times">The estimates of the ways.</param>
/// <param name="hasSurplus">Whether there are more robots than can work, so that room is short rather than their time.</param>
internal sealed class TaskPrices(TripTimes times, bool hasSurplus)
{
    // A long task that is passed over stays in the pool, and the pool can hold only so many. Most must be done in the end,
    // so a task's length counts for little.
    private const float LengthWeight = 0.03f, LengthWeightWithSurplus = 0.15f;

    // A task that is not finished earns nothing. It is taken if the run has time for this share of the steps expected, and
    // kept if it has time for a little less.
    private const float ShareToTake = 0.95f, ShareToKeep = 0.9f;

    // The plan is for this many times those steps. A task that uses up all of that margin costs its whole time.
    private const float Caution = 1.06f;

    // Short tasks run out near the end, so a robot that is left with time for only a part of a mean task will probably waste it.
    // These are shares of a mean task: the greatest cost of that, and the time left over that is enough.
    private const float LeftoverCost = 0.2f, UsefulLeftover = 1.1f;

    private float _meanLength;
    private int _measured;

    public bool IsPossible(PooledTask task) => float.IsFinite(LengthOf(task));

    /// <summary>The cost for a robot that is some steps' drive from a task; null if it could not finish in time.</summary>
    public float? Of(PooledTask task, int drive, int stepsLeft, bool isOwn)
    {
        float length = LengthOf(task), steps = drive + times.StepsFor(length);
        if ((isOwn ? ShareToKeep : ShareToTake) * steps > stepsLeft) return null;
        if (hasSurplus) return drive + LengthWeightWithSurplus * length;
        return drive + LengthWeight * length + CostOfLeftover(stepsLeft - Caution * steps);
    }

    private float CostOfLeftover(float steps)
    {
        float mean = times.StepsFor(_meanLength), enough = UsefulLeftover * mean;
        if (steps < 0) return -steps / (Caution - 1);
        return steps < enough ? LeftoverCost * mean * float.SinPi(steps / enough) : 0;
    }

    private float LengthOf(PooledTask task)
    {
        if (task.Length is { } known) return known;
        float length = times.Difficulty(task.Errands[0]) + times.Length(task.Errands[0], task.Errands);
        task.Length = length;
        if (float.IsInfinity(length)) return length;
        _measured++;
        _meanLength += (length - _meanLength) / _measured;
        return length;
    }
}
