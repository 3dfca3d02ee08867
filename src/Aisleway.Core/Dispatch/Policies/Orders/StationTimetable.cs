using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>When visits are expected to have one station, in steps from now.</summary>
internal sealed class StationTimetable
{
    private readonly List<(Demand Visit, float Start, float Length)> _stays = [];

    /// <summary>In their order.</summary>
    public IEnumerable<Demand> Visits => _stays.Select(stay => stay.Visit);

    /// <summary>Adds a visit whose time is settled. Those after it may have to wait.</summary>
    public void AddBooked(Demand visit, float start, float length) =>
        _stays.Insert(_stays.FindLastIndex(stay => stay.Start <= start) + 1, (visit, start, length));

    /// <summary>Adds one in the first gap that is long enough.</summary>
    public void FitIn(Demand visit, float arrival, float length)
    {
        var (index, start) = Place(arrival, length);
        _stays.Insert(index, (visit, start, length));
    }

    /// <summary>What one more would wait for such a gap.</summary>
    public float WaitFrom(float arrival, float length) => Place(arrival, length).Start - arrival;

    private (int Index, float Start) Place(float arrival, float length)
    {
        float free = 0;
        for (int index = 0; index < _stays.Count; index++)
        {
            float next = Math.Max(free, _stays[index].Start), start = Math.Max(free, arrival);
            if (start + length <= next) return (index, start);
            free = next + _stays[index].Length;
        }
        return (_stays.Count, Math.Max(free, arrival));
    }
}
