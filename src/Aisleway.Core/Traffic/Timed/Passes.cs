using System.Runtime.CompilerServices;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Timed;

/// <summary>The first span of time in which a run can roll over an edge, what it has paid by then, and its top speed.</summary>
internal readonly record struct Pass(float First, float Last, float Toll, float Speed)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pass Of((double First, double Last) departures, double after, double toll, double speed) =>
        new((float)(departures.First + after), (float)(departures.Last + after), (float)toll, (float)speed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(Pass other) =>
        other.Speed == Speed && other.First >= First && other.First <= Last && other.First + other.Toll >= First + Toll;
}

/// <summary>
/// Remembers the last run of a search over each edge. Another that could as well have been that one has nothing new to find
/// further on. Without this, every state in an aisle would look down the whole aisle again.
/// </summary>
internal sealed class Passes(int edges)
{
    private readonly (int Search, Pass Pass)[]?[] _byLeg = new (int, Pass)[]?[Route.MostLegs];
    private int _search;

    public void Clear() => _search++;

    /// <summary>Returns false if the pass is nothing new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNote(int leg, int edge, Pass pass)
    {
        ref var last = ref (_byLeg[leg] ??= new (int, Pass)[edges])[edge];
        if (last.Search == _search && last.Pass.Covers(pass)) return false;
        last = (_search, pass);
        return true;
    }
}
