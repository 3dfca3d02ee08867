using Aisleway.League.Rules;

namespace Aisleway.League.Matching;

/// <summary>What it costs to give a robot a task of the pool, in steps, for a score that counts finished tasks.</summary>
/// <param name="pool">The tasks.</param>
/// <param name="times">The estimates of the ways.</param>
/// <param name="ways">The floor's sectors.</param>
/// <param name="hasSurplus">Whether there are more robots than can work, so that room is short rather than their time.</param>
internal sealed class TaskPrices(TaskPool pool, TripTimes times, SectorWays ways, bool hasSurplus)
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
    private const float LeftoverCost = 0.15f, UsefulLeftover = 1.1f;

    private readonly PickupPrices _pickups = new(pool, ways);
    private readonly TaskPace _taskPace = new(pool, times);
    private float _meanLength, _stepsPerMove;
    private int _measured, _stepsLeft;

    /// <summary>Brings the prices up to date for a step, in a run of which some steps are left.</summary>
    public void Update(int stepsLeft)
    {
        _stepsLeft = stepsLeft;
        _taskPace.Update();
        // With a surplus, a task's time includes its robot's turns off work, which say nothing of the traffic.
        _stepsPerMove = hasSurplus ? times.StepsFor(1) : _taskPace.StepsPerMove;
        if (!hasSurplus) _pickups.Update();
    }

    /// <summary>The longest drive after which a robot should still take a task. Below 0 if none should.</summary>
    public float LongestDriveTo(PooledTask task) => LongestDrive(LengthOf(task), ShareToTake);

    /// <summary>The cost for a robot that is some moves' drive from a task; null if it could not finish in time.</summary>
    public float? Of(PooledTask task, float drive, bool isOwn)
    {
        float length = LengthOf(task);
        if (drive > LongestDrive(length, isOwn ? ShareToKeep : ShareToTake)) return null;
        if (hasSurplus) return drive + LengthWeightWithSurplus * length;
        float leftover = _stepsLeft - Caution * _stepsPerMove * (drive + length);
        return drive + _pickups.At(task.Errands[0]) + LengthWeight * length + CostOfLeftover(leftover);
    }

    private float LongestDrive(float length, float shareOfTime) =>
        float.IsFinite(length) ? _stepsLeft / (shareOfTime * _stepsPerMove) - length : float.NegativeInfinity;

    private float CostOfLeftover(float steps)
    {
        float mean = _stepsPerMove * _meanLength, enough = UsefulLeftover * mean;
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
