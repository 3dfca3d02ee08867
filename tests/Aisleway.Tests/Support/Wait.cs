using System.Diagnostics;

namespace Aisleway.Tests;

/// <summary>How tests wait: for a condition, never for a time.</summary>
public static class Wait
{
    private static readonly TimeSpan _pollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>Only a failing test waits this long, so it can be generous to a busy machine.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(4);

    public static async Task Until(Func<Task<bool>> holds, string what)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(_pollInterval))
            Assert.True(clock.Elapsed < Patience, $"gave up waiting until {what}");
    }

    public static Task Until(Func<bool> holds, string what) => Until(() => Task.FromResult(holds()), what);

    /// <summary>For constructors and callbacks, which cannot await.</summary>
    public static void BlockUntil(Func<bool> holds, string what) => Task.Run(() => Until(holds, what)).GetAwaiter().GetResult();
}
