using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Aisleway.Cli;

/// <summary>A user's program, started by the shell, that answers each line of its input with a line of output.</summary>
internal sealed class PolicyProgram(string command, TimeSpan timeout, CancellationToken cancellation) : IDisposable
{
    // Far more than any answer needs, and it keeps an endless line from filling the memory.
    private const int LongestAnswer = 64 << 20;

    private static readonly TimeSpan _timeToExit = TimeSpan.FromSeconds(2);

    private Process? _process;
    private byte[] _unsentHeader = [];
    private bool _isHung;

    /// <summary>The header goes with the first question, so that a program which never reads cannot hold this up.</summary>
    public void Start(byte[] header)
    {
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/d /s /c \"{command}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.StandardOutputEncoding = Encoding.UTF8;
        _unsentHeader = header;
        try
        {
            _process = Process.Start(start);
        }
        catch (Win32Exception error)
        {
            throw new InputException($"the shell cannot be started for '{command}': {error.Message}");
        }
    }

    /// <exception cref="PolicyException">The program has ended, or gives no answer in time.</exception>
    public string Ask(byte[] question)
    {
        var process = _process!;
        var exchange = Task.Run(() => Exchange(process, question), CancellationToken.None);
        _isHung = !EndsInTime(exchange);
        if (_isHung)
        {
            throw new PolicyException($"'{command}' gave no answer within {timeout.TotalSeconds} s. "
                + "It must end each answer with a newline and flush its output; --policy-timeout allows it longer");
        }
        return exchange.GetAwaiter().GetResult() ?? throw new PolicyException(process.WaitForExit(_timeToExit)
            ? $"'{command}' ended with status {process.ExitCode} before it answered"
            : $"'{command}' closed its output before it answered");
    }

    /// <summary>Closes the program's input, which tells it that the run is over, and ends it if it stays.</summary>
    public void Dispose()
    {
        if (_process is not { } process) return;
        if (!_isHung) IgnoringBrokenPipe(process.StandardInput.BaseStream.Dispose);
        if (_isHung || !process.WaitForExit(_timeToExit)) process.Kill(entireProcessTree: true);
        process.Dispose();
        _process = null;
    }

    private static void IgnoringBrokenPipe(Action write)
    {
        try
        {
            write();
        }
        catch (IOException)
        {
            // The program has ended. The read that follows finds that out, and says how.
        }
    }

    private static string? ReadLine(StreamReader output)
    {
        var line = new StringBuilder();
        while (output.Read() is >= 0 and var letter)
        {
            if (letter == '\n') return line.ToString();
            if (line.Length == LongestAnswer) throw new PolicyException($"its answer is over {LongestAnswer >> 20} MB long");
            line.Append((char)letter);
        }
        return line.Length > 0 ? line.ToString() : null;
    }

    private bool EndsInTime(Task exchange)
    {
        try
        {
            return Task.WaitAny([exchange], (int)timeout.TotalMilliseconds, cancellation) == 0;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private string? Exchange(Process process, byte[] question)
    {
        byte[] lines = [.. _unsentHeader, .. question, (byte)'\n'];
        _unsentHeader = [];
        IgnoringBrokenPipe(() =>
        {
            process.StandardInput.BaseStream.Write(lines);
            process.StandardInput.BaseStream.Flush();
        });
        return ReadLine(process.StandardOutput);
    }
}
