using System.Collections.Concurrent;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>Follows the shelves from what simulated robots really do.</summary>
internal sealed class ShelfWatch(Layout floor, FleetFile file, SimulatedRobot[] robots)
{
    private readonly HashSet<Cell> _shelves = [.. floor.Shelves];
    private readonly bool[] _wasLoaded = new bool[robots.Length];

    public ConcurrentQueue<string> Mishaps { get; } = new();

    public int Lifts { get; private set; }

    public Cell CellOf(int robot) => file.CellAt(new(robots[robot].State.At.X, robots[robot].State.At.Y));

    public void Look()
    {
        foreach (var (index, state) in robots.Select(robot => robot.State).Index())
        {
            var cell = CellOf(index);
            if (Enumerable.Range(0, index).Any(other => CellOf(other) == cell)) Mishaps.Enqueue($"robots meet at {cell}");
            if (state.IsLoaded && !_wasLoaded[index]) Lifts++;
            bool isFine = state.IsLoaded == _wasLoaded[index] ? !(state.IsLoaded && _shelves.Contains(cell))
                : state.IsLoaded ? _shelves.Remove(cell) : _shelves.Add(cell);
            if (!isFine) Mishaps.Enqueue($"robot {index} hits or misses a shelf at {cell}");
            string needless = state.IsLoaded ? ActionTypes.Pick : ActionTypes.Drop;
            if (state.Actions.Exists(action => action.Status == "RUNNING" && action.Type == needless))
                Mishaps.Enqueue($"robot {index} repeats its {needless} at {cell}");
            _wasLoaded[index] = state.IsLoaded;
        }
    }
}
