using System.Diagnostics;
using Spectre.Console;

namespace Aisleway.Cli;

internal static class ProgressBar
{
    /// <summary>
    /// Calls <paramref name="run"/> with an action that moves a progress bar. Where none is wanted, or there is no terminal for
    /// one, there is a line on standard error now and then.
    /// </summary>
    public static void Show(string title, int total, bool isWanted, Action<Action<int>> run) => Show(title, isWanted, show =>
    {
        show(0, total);
        run(done => show(done, total));
    });

    /// <summary>The same, where the total is only an estimate that changes.</summary>
    public static void Show(string title, bool isWanted, Action<Action<int, int>> run)
    {
        if (!isWanted || Console.IsOutputRedirected)
        {
            ProgressLog.Write(Console.Error, ProgressLog.UsualInterval, title, run);
            return;
        }
        AnsiConsole.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn())
            .Start(progress =>
            {
                var bar = progress.AddTask(title);
                var clock = Stopwatch.StartNew();
                int shown = 0;
                run((done, total) =>
                {
                    if (done == shown) return;
                    bar.MaxValue = Math.Max(1, total);
                    bar.Value = shown = done;
                    bar.Description = ProgressLog.Describe(title, done, total, clock.Elapsed);
                });
            });
    }
}
