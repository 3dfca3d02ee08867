using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>
/// Shortens a joined plan. A window of its steps is solved again in one step fewer, between the same joint positions, so that
/// the intermediate goals within the window fall away. Narrow windows are tried first, on all threads.
/// </summary>
internal sealed class WindowShortening(Instance instance, ProgramRunner runner, int[][] plan)
{
    // The share of the time left for one program.
    private const double Share = 0.25;

    // Windows of one width begin this many times within that width, and each width is this multiple of the one before.
    private const double Overlaps = 3, Growth = 1.3;
    private const int Narrowest = 4;

    private readonly Lock _gate = new();
    private readonly List<int[]> _positions =
        [.. Enumerable.Range(0, plan.Max(path => path.Length)).Select(step => At(plan, step))];

    // Joint positions are compared by reference, and so keep their identity when steps before them are taken out.
    private readonly HashSet<(int[] First, int[] Last)> _tried = [];
    private readonly HashSet<int[]> _inUse = [];
    private int _width = Narrowest;

    /// <summary>Ends once the next window would be the whole plan.</summary>
    public void Run(int threads) => PathSolver.OnEveryThread(threads, runner.Incumbent, _ => Work(threads));

    private void Work(int threads)
    {
        while (!runner.ShouldStop() && Take() is { } window)
        {
            int[][]? shorter = Solve(instance.Between(window[0], window[^1]), lastStep: window.Length - 2, threads);
            lock (_gate)
            {
                _inUse.ExceptWith(window);
                if (shorter is not null) Splice(window, shorter);
            }
        }
    }

    private static int[] At(int[][] paths, int step) => Array.ConvertAll(paths, path => path[Math.Min(step, path.Length - 1)]);

    private int[][]? Take()
    {
        lock (_gate)
        {
            for (; _width < _positions.Count - 1; _width = (int)Math.Ceiling(Growth * _width))
            {
                int last = _positions.Count - 1 - _width;
                int stride = (int)Math.Ceiling(_width / Overlaps);
                var untried = Enumerable.Range(0, last + 1).Where(first => first % stride == 0 || first == last)
                    .Where(first => !_tried.Contains((_positions[first], _positions[first + _width])))
                    .Select(first => _positions.GetRange(first, _width + 1).ToArray());
                // Of two windows that overlap only one can be kept, so one that is clear of the other threads' goes first.
                if (untried.MinBy(window => window.Count(_inUse.Contains)) is not { } window) continue;
                _tried.Add((window[0], window[^1]));
                _inUse.UnionWith(window);
                return window;
            }
            return null;
        }
    }

    private int[][]? Solve(Instance part, int lastStep, int threads)
    {
        if (part.ShortestPathBound > lastStep) return null;
        try
        {
            var flow = new GoalFlow(part) { ProgramsAtOnce = threads }.Within(lastStep, runner.ShouldStop);
            return runner.Solve(flow.Program, Share).Values is { } values ? flow.PlanFrom(values) : null;
        }
        catch (ProgramTooLargeException)
        {
            return null;
        }
    }

    private void Splice(int[][] window, int[][] shorter)
    {
        int first = _positions.IndexOf(window[0]);
        int last = _positions.IndexOf(window[^1]);
        int steps = shorter[0].Length - 1;
        // Another thread may have changed these steps meanwhile.
        if (first < 0 || last - first <= steps) return;
        _positions.RemoveRange(first + 1, last - first - 1);
        _positions.InsertRange(first + 1, Enumerable.Range(1, steps - 1).Select(step => At(shorter, step)));
        int[][] paths = instance.PathsOf(_positions);
        runner.Incumbent.Offer(paths, instance.CostOf(paths));
    }
}
