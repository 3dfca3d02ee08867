using System.CommandLine;
using System.Diagnostics;
using System.Numerics;
using Aisleway.Graphs;

namespace Aisleway.Bench;

/// <summary>Times the solver's distance tables against two other kinds of breadth-first search, on one thread.</summary>
internal sealed class TableBenchmark : Command
{
    private const int Repeats = 3;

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
        Markdown.Header("Map", "Branch-free queue", "Plain queue ÷ that", "Bit-parallel ÷ that");
        foreach (string name in (string[])["warehouse-10-20-10-2-1", "warehouse-20-40-10-2-2", "den520d"])
        {
            string? data = parsed.GetValue(_data);
            var problem =
                RoutingProblem.Load(Scratch.FindData(data, $"{name}.map"), Scratch.FindData(data, $"{name}-random-1.scen"));
            var (graph, queue) = (problem.Map.Graph, new int[problem.Map.VertexCount + 1]);
            // Goals that lie together reach a vertex at nearly the same time, which is what the bit-parallel search lives on.
            int[] goals = [.. problem.Goals.OrderBy(goal => ZOrder(problem.Map.CellOf(goal)))];
            var (ours, expected) = Fastest(() => Array.ConvertAll(goals, goal => new GoalDistances(graph, goal, goal, queue)));
            var (plain, plainTables) = Fastest(() => Array.ConvertAll(goals, goal => PlainQueue(graph, goal, queue)));
            var (parallel, parallelTables) =
                Fastest(() => goals.Chunk(64).SelectMany(batch => BitParallel(graph, batch)).ToArray());
            for (int index = 0; index < goals.Length; index++)
            {
                if (!plainTables[index].AsSpan().SequenceEqual(parallelTables[index])
                    || problem.Starts.Any(vertex => (byte)expected[index].At(vertex, 0) != plainTables[index][vertex]))
                    throw new InvalidOperationException($"the searches disagree on {name}");
            }
            Markdown.Row(name, $"{1000 * ours:N0} ms", Markdown.Ratio(plain, ours), Markdown.Ratio(parallel, ours));
        }
    }

    private static (double Seconds, T Result) Fastest<T>(Func<T> build) => Enumerable.Range(0, Repeats).Select(_ =>
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        var result = build();
        return (clock.Elapsed.TotalSeconds, result);
    }).MinBy(run => run.TotalSeconds);

    private static long ZOrder(Cell cell) =>
        Enumerable.Range(0, 12).Sum(bit => (long)((cell.X >> bit & 1) | (cell.Y >> bit & 1) << 1) << 2 * bit);

    private static byte[] PlainQueue(Graph graph, int goal, int[] queue)
    {
        var table = new byte[graph.Count];
        Span<bool> isSeen = stackalloc bool[graph.Count];
        (queue[0], isSeen[goal]) = (goal, true);
        for (int head = 0, tail = 1; head < tail; head++)
        {
            foreach (int next in graph.Exits(queue[head]))
                if (!isSeen[next]) (isSeen[next], table[next], queue[tail++]) = (true, (byte)(table[queue[head]] + 1), next);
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
