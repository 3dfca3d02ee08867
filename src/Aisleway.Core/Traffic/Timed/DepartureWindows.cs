using System.Runtime.CompilerServices;
using Aisleway.Execution;

namespace Aisleway.Traffic.Timed;

/// <summary>The earliest few spans of time in which a robot can set off on a run, and find its vertices free.</summary>
internal struct DepartureWindows
{
    private const int Most = 4;

    private Windows _windows;

    public DepartureWindows(double first, double last)
    {
        _windows[0] = (first, last);
        Count = first <= last ? 1 : 0;
    }

    public int Count { get; private set; }

    public readonly double Earliest => _windows[0].First;

    public readonly (double First, double Last) this[int index] => _windows[index];

    /// <summary>
    /// Keeps the departures that meet no visit to a vertex, which the run holds between two times from its start.
    /// </summary>
    public void Avoid(ReadOnlySpan<Visit> visits, double claim, double release)
    {
        if (!visits.IsEmpty && Count > 0 && visits[^1].Release > Earliest + claim) CutOut(visits, claim, release);
    }

    /// <summary>Keeps the departures up to a time.</summary>
    public void EndBy(double last)
    {
        while (Count > 0 && _windows[Count - 1].First > last) Count--;
        if (Count > 0) _windows[Count - 1].Last = double.MinNative(_windows[Count - 1].Last, last);
    }

    /// <summary>The place of the first visit that is not over at a time, which is also the number of the gap before it.</summary>
    public static int FirstReleasedAfter(ReadOnlySpan<Visit> visits, double time)
    {
        int low = 0, high = visits.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (visits[middle].Release <= time) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    private void CutOut(ReadOnlySpan<Visit> visits, double claim, double release)
    {
        var before = this;
        Count = 0;
        int next = FirstReleasedAfter(visits, before.Earliest + claim);
        for (int index = 0; index < before.Count; index++)
        {
            var (first, last) = before[index];
            for (; next < visits.Length && visits[next].Claim - release < last; next++)
            {
                if (!TryAdd(first, visits[next].Claim - release)) return;
                first = double.MaxNative(first, visits[next].Release - claim);
                if (first > last) break;
            }
            if (!TryAdd(first, last)) return;
        }
    }

    private bool TryAdd(double first, double last)
    {
        if (first <= last && double.IsFinite(first)) _windows[Count++] = (first, last);
        return Count < Most;
    }

    [InlineArray(Most)]
    private struct Windows
    {
        private (double First, double Last) _first;
    }
}
