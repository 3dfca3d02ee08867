using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Aisleway.Bench;

/// <summary>One whole process, from start to exit.</summary>
internal sealed record Measurement(double Seconds, long PeakBytes, string Output)
{
    /// <summary>On all cores together, to within a hundredth of a second.</summary>
    public double ProcessorSeconds { get; private init; }

    public static Measurement Of(string program, params string[] arguments) => Of(program, arguments, worstStatus: 0);

    public static Measurement Of(string program, string[] arguments, uint worstStatus)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEndAsync();
        (long Peak, double Processor) used = (0, 0);
        // The system keeps these, but only while the process lives.
        while (!process.WaitForExit(10))
            if (UseOf(process) is { Peak: > 0 } soFar) used = soFar;
        double seconds = clock.Elapsed.TotalSeconds;
        return (uint)process.ExitCode <= worstStatus
            ? new(seconds, used.Peak, output.Result) { ProcessorSeconds = used.Processor }
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)} exited with {process.ExitCode}\n{output.Result}");
    }

    /// <summary>A number from the JSON object that the process printed.</summary>
    public double this[params string[] keys] => (double)keys.Aggregate(JsonNode.Parse(Output)!, (node, key) => node[key]!);

    public string Text(string key) => (string)JsonNode.Parse(Output)![key]!;

    private static (long Peak, double Processor) UseOf(Process process)
    {
        try
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return (0, 0);
        }
    }
}
