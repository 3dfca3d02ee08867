using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.LocalSearch;

/// <summary>
/// The paths that local search has changed, in order. Each thread works on its own copy of the reservation table and reads
/// the others' changes from here, so they share one plan and hardly ever wait for each other.
/// </summary>
internal sealed class PathChangeLog(int window)
{
    private const int Capacity = 1 << 15;

    private readonly int[] _robots = new int[Capacity];
    private readonly Stop[] _paths = new Stop[Capacity * window];
    private int _count;

    /// <summary>Held to check a chain against the latest entries and to add it.</summary>
    public Lock Gate { get; } = new();

    public int Count => Volatile.Read(ref _count);

    public bool HasRoomFor(int entries) => Count + entries <= Capacity;

    public int RobotAt(int entry) => _robots[entry];

    public ReadOnlySpan<Stop> PathAt(int entry) => _paths.AsSpan(entry * window, window);

    public void Add(List<int> robots, ReservationTable reservations)
    {
        int entry = _count;
        foreach (int robot in robots)
        {
            reservations.CopyPath(robot, _paths.AsSpan(entry * window, window));
            _robots[entry++] = robot;
        }
        // Readers see a chain whole or not at all.
        Volatile.Write(ref _count, entry);
    }

    public void Clear() => _count = 0;
}
