using Spectre.Console;

namespace Aisleway.Cli;

internal static class ProgressBar
{
    /// <summary>As <see cref="Show"/>, but in place of no bar there is a line on standard error now and then.</summary>
    public static void ShowOrLog(string title, int total, bool isBarWanted, Action<Action<int>> run)
    {
        if (isBarWanted && !Console.IsOutputRedirected) Show(title, total, isWanted: true, run);
        else ProgressLog.Write(Console.Error, ProgressLog.UsualInterval, title, total, run);
    }

    /// <summary>Calls <paramref name="run"/> with an action that moves a progress bar, if there is a terminal for one.</summary>
    public static void Show(string title, int total, bool isWanted, Action<Action<int>> run)
    {
        if (!isWanted || Console.IsOutputRedirected)
        {
            run(_ => { });
            return;
        }
        AnsiConsole.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(progress =>
            {
                var bar = progress.AddTask(title, maxValue: Math.Max(1, total));
                run(done => bar.Value = done);
            });
    }
}
