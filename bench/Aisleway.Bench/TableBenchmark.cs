using System.CommandLine;
using System.Diagnostics;
using System.Numerics;
using Aisleway.Floors.Graphs;

namespace Aisleway.Bench;

/// <summary>Times the solver's distance tables against two other kinds of breadth-first search, on one thread.</summary>
internal sealed class TableBenchmark : Command
{
    private const int Repeats = 5;

    private readonly Option<string> _data =
        new("--data") { Description = "A folder that holds the Moving AI maps and scenarios.", Required = true };

    public TableBenchmark()
        : base("tables", "Ways to build 1,000 distance tables.")
    {
        Add(_data);
        SetAction(Execute);
    }

    private void Execute(ParseResult parsed)
    {
        Markdown.Header("Map", "Plain queue", "Branch-free queue ÷ that", "Bit-parallel ÷ that");
        foreach (string name in (string[])["warehouse-10-20-10-2-1", "warehouse-20-40-10-2-2", "den520d"])
        {
            string? data = parsed.GetValue(_data);
            var problem =
                RoutingProblem.Load(Scratch.FindData(data, $"{name}.map"), Scratch.FindData(data, $"{name}-random-1.scen"));
            var (graph, queue) = (problem.Map.Graph, new int[problem.Map.VertexCount + 1]);
            // Goals that lie together reach a vertex at nearly the same time, which is what the bit-parallel search lives on.
            int[] goals = [.. problem.Goals.OrderBy(goal => ZOrder(problem.Map.CellOf(goal)))];
            GoalDistances[] Ours() => Array.ConvertAll(goals, goal => new GoalDistances(graph, goal, goal, queue));
            byte[][] WithoutBranches() => Array.ConvertAll(goals, goal => BranchFree(graph, goal, queue));
            byte[][] InParallel() => [.. goals.Chunk(64).SelectMany(batch => BitParallel(graph, batch))];

            foreach (var (ours, branchFree, parallel) in Ours().Zip(WithoutBranches(), InParallel()))
            {
                if (!branchFree.AsSpan().SequenceEqual(parallel) || problem.Starts.Any(at => (byte)ours.At(at, 0) != parallel[at]))
                    throw new InvalidOperationException($"the searches disagree on {name}");
            }
            double[] seconds = Fastest(Ours, WithoutBranches, InParallel);
            Markdown.Row(
                name, $"{1000 * seconds[0]:N0} ms", Markdown.Ratio(seconds[1], seconds[0]), Markdown.Ratio(seconds[2], seconds[0]));
        }
    }

    // Takes turns, so that no contestant pays for growing the heap.
    private static double[] Fastest(params Func<object>[] builders)
    {
        double[] fastest = Array.ConvertAll(builders, _ => double.MaxValue);
        for (int turn = 0; turn < Repeats * builders.Length; turn++)
        {
            GC.Collect();
            var clock = Stopwatch.StartNew();
            GC.KeepAlive(builders[turn % builders.Length]());
            fastest[turn % builders.Length] = Math.Min(fastest[turn % builders.Length], clock.Elapsed.TotalSeconds);
        }
        return fastest;
    }

    private static long ZOrder(Cell cell) =>
        Enumerable.Range(0, 12).Sum(bit => (long)((cell.X >> bit & 1) | (cell.Y >> bit & 1) << 1) << 2 * bit);

    /// <summary>Writes every neighbour to the queue, and keeps the entry only if it is new.</summary>
    private static byte[] BranchFree(Graph graph, int goal, int[] queue)
    {
        var table = new byte[graph.Count];
        Span<byte> isNew = stackalloc byte[graph.Count];
        isNew.Fill(1);
        (queue[0], isNew[goal]) = (goal, 0);
        for (int head = 0, tail = 1, distance = 0; head < tail; distance++)
        {
            for (int levelEnd = tail; head < levelEnd; head++)
            {
                table[queue[head]] = (byte)distance;
                foreach (int next in graph.Exits(queue[head])) (queue[tail], tail, isNew[next]) = (next, tail + isNew[next], 0);
            }
        }
        return table;
    }

    /// <summary>Up to 64 searches at once, a bit each.</summary>
    private static byte[][] BitParallel(Graph graph, int[] goals)
    {
        byte[][] tables = Array.ConvertAll(goals, _ => new byte[graph.Count]);
        ulong[] seen = new ulong[graph.Count], arrived = new ulong[graph.Count], arriving = new ulong[graph.Count];
        int[] frontier = new int[graph.Count + 1], nextFrontier = new int[graph.Count + 1];
        for (int bit = 0; bit < goals.Length; bit++) seen[frontier[bit] = goals[bit]] = arrived[goals[bit]] = 1UL << bit;
        for (int count = goals.Length, distance = 0; count > 0; distance++)
        {
            int nextCount = 0;
            foreach (int vertex in frontier.AsSpan(0, count))
            {
                ulong searches = arrived[vertex];
                arrived[vertex] = 0;
                for (ulong left = searches; left != 0; left &= left - 1)
                    tables[BitOperations.TrailingZeroCount(left)][vertex] = (byte)distance;
                foreach (int next in graph.Exits(vertex))
                {
                    ulong fresh = searches & ~seen[next];
                    nextFrontier[nextCount] = next;
                    nextCount += fresh != 0 & arriving[next] == 0 ? 1 : 0;
                    (seen[next], arriving[next]) = (seen[next] | fresh, arriving[next] | fresh);
                }
            }
            (arrived, arriving, frontier, nextFrontier, count) = (arriving, arrived, nextFrontier, frontier, nextCount);
        }
        return tables;
    }
}
