namespace Aisleway.Cli;

/// <summary>Writes how far some work has come now and then, for where no progress bar can be drawn.</summary>
internal static class ProgressLog
{
    public static readonly TimeSpan UsualInterval = TimeSpan.FromSeconds(15);

    /// <summary>Calls <paramref name="run"/> with an action that takes the number done.</summary>
    public static void Write(TextWriter log, TimeSpan interval, string title, int total, Action<Action<int>> run)
    {
        int done = 0;
        var clock = System.Diagnostics.Stopwatch.StartNew();
        using var ended = new ManualResetEventSlim();
        // A thread of its own, as the work may hold every thread of the pool.
        var writer = new Thread(() =>
        {
            while (!ended.Wait(interval))
                log.WriteLine($"{title}: {Volatile.Read(ref done):N0} of {total:N0}, after {clock.Elapsed.TotalSeconds:N0} s");
        });
        writer.Start();
        try
        {
            run(count => Volatile.Write(ref done, count));
        }
        finally
        {
            ended.Set();
            writer.Join();
        }
    }
}
