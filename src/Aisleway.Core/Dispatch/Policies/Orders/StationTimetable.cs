using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>The turns that visits are expected to take at one station, in steps from now.</summary>
internal sealed class StationTimetable
{
    private readonly List<(Demand Visit, float Start, float Length)> _turns = [];

    /// <summary>In their order.</summary>
    public IEnumerable<Demand> Visits => _turns.Select(turn => turn.Visit);

    /// <summary>Adds a visit whose time is settled. Those after it may have to wait.</summary>
    public void Append(Demand visit, float start, float length) =>
        _turns.Insert(_turns.FindLastIndex(turn => turn.Start <= start) + 1, (visit, start, length));

    /// <summary>Adds one in the first gap that is long enough.</summary>
    public void FitIn(Demand visit, float arrival, float length)
    {
        var (index, start) = Place(arrival, length);
        _turns.Insert(index, (visit, start, length));
    }

    /// <summary>What one more would wait for such a gap.</summary>
    public float WaitFrom(float arrival, float length) => Place(arrival, length).Start - arrival;

    private (int Index, float Start) Place(float arrival, float length)
    {
        float free = 0;
        for (int index = 0; index < _turns.Count; index++)
        {
            float next = Math.Max(free, _turns[index].Start), start = Math.Max(free, arrival);
            if (start + length <= next) return (index, start);
            free = next + _turns[index].Length;
        }
        return (_turns.Count, Math.Max(free, arrival));
    }
}
