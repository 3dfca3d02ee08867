using System.Diagnostics;
using Spectre.Console;

namespace Aisleway.Cli;

internal static class ProgressBar
{
    /// <summary>
    /// Calls <paramref name="run"/> with an action that moves a progress bar. Where none is wanted, or there is no terminal for
    /// one, there is a line on standard error now and then.
    /// </summary>
    public static void Show(string title, int total, bool isWanted, Action<Action<int>> run)
    {
        if (!isWanted || Console.IsOutputRedirected)
        {
            ProgressLog.Write(Console.Error, ProgressLog.UsualInterval, title, total, run);
            return;
        }
        AnsiConsole.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn())
            .Start(progress =>
            {
                var bar = progress.AddTask(title, maxValue: Math.Max(1, total));
                var clock = Stopwatch.StartNew();
                int shown = 0;
                run(done =>
                {
                    if (done == shown) return;
                    bar.Value = shown = done;
                    bar.Description = ProgressLog.Describe(title, done, total, clock.Elapsed);
                });
            });
    }
}
