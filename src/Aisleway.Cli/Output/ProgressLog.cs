namespace Aisleway.Cli;

/// <summary>Writes how far some work has come now and then, for where no progress bar can be drawn.</summary>
internal static class ProgressLog
{
    public static readonly TimeSpan UsualInterval = TimeSpan.FromSeconds(15);

    /// <summary>Calls <paramref name="run"/> with an action that takes the number done.</summary>
    public static void Write(TextWriter log, TimeSpan interval, string title, Action<Action<int, int>> run)
    {
        int done = 0, total = 0;
        var clock = System.Diagnostics.Stopwatch.StartNew();
        using var ended = new ManualResetEventSlim();
        // A thread of its own, as the work may hold every thread of the pool.
        var writer = new Thread(() =>
        {
            while (!ended.Wait(interval)) log.WriteLine(Describe(title, done, total, clock.Elapsed));
        });
        writer.Start();
        try
        {
            run((count, all) => (done, total) = (count, all));
        }
        finally
        {
            ended.Set();
            writer.Join();
        }
    }

    /// <summary>The time left assumes that the rest goes at the same pace.</summary>
    public static string Describe(string title, int done, int total, TimeSpan elapsed)
    {
        string soFar = $"{title}: {done:N0} of {total:N0}, after {Roughly(elapsed.TotalSeconds)}";
        return done > 0 && done < total ? $"{soFar}; about {Roughly(elapsed.TotalSeconds * (total - done) / done)} left" : soFar;
    }

    private static string Roughly(double seconds) => seconds switch
    {
        < 100 => $"{seconds:N0} s",
        < 6000 => $"{seconds / TimeSpan.SecondsPerMinute:N0} min",
        _ => $"{seconds / TimeSpan.SecondsPerHour:N1} h",
    };
}
