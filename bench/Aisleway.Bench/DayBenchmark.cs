using System.CommandLine;

namespace Aisleway.Bench;

/// <summary>How a run's time and memory grow with the number of days, and with the size of the site.</summary>
internal sealed class DayBenchmark : Command
{
    public DayBenchmark()
        : base("days", "A working day, ten of them, and one that is ten times as large.") =>
        SetAction(_ => Scratch.WithProgram(TimeGrowth));

    private static void TimeGrowth(string aisleway, string scratch)
    {
        Markdown.Header("Days", "Orders a day", "Processor time", "÷ the first", "Memory", "÷ the first");
        Measurement? first = null;
        foreach (var day in (WorkingDay[])[new(2_500), new(2_500, Days: 10), new(25_000)])
        {
            var run = Measurement.Of(aisleway, ["run", "--json", .. day.Write(scratch, FeatureBenchmark.Seed)]);
            Markdown.Row(
                $"{day.Days}", $"{day.Orders:N0}", $"{run.ProcessorSeconds:N1} s",
                Markdown.Ratio(run.ProcessorSeconds, first?.ProcessorSeconds), $"{run.PeakBytes >> 20:N0} MB",
                Markdown.Ratio(run.PeakBytes, first?.PeakBytes));
            first ??= run;
        }
    }
}
