using System.Text.Json;

namespace Aisleway.Checking;

/// <summary>The outcome of a replay. With a broken rule, the figures are those up to it.</summary>
internal sealed record TraceVerdict(
    int Steps, int Robots, int Tasks, int TasksDone, long TotalDistance, string? BrokenRule, int? Line);

/// <summary>Replays a trace, a line at a time, and names the first broken rule.</summary>
internal sealed class TraceChecker(TextReader trace, string? fileName)
{
    private int _line;

    /// <exception cref="InputException">The file is no trace, or not well formed.</exception>
    public TraceVerdict Check()
    {
        try
        {
            return Replay(ReadHeader());
        }
        catch (JsonException error)
        {
            throw Refuse(
                $"the line is not valid JSON of the form that a trace has, near character {error.BytePositionInLine + 1}"
                    + (error.Path is null or "$" ? "" : $" ({error.Path})"));
        }
    }

    private TraceVerdict Replay(TraceHeader header)
    {
        ReplayedFloor? floor = null;
        ReplayedTasks? tasks = null;
        string? brokenRule = null;
        int step = -1;
        try
        {
            tasks = new(header, floor = new(header));
            while (NextLine() is { } line)
            {
                var entry = JsonSerializer.Deserialize(line, TraceJson.Default.TraceStep) ?? throw Refuse("the line is not a step");
                if (entry.T != ++step) throw new BrokenRuleException($"the step is missing: the line is for step {entry.T}");
                if (step > 0) floor.Move(step, entry.Moves ?? "");
                foreach (var happening in entry.Events ?? []) Apply(tasks, step, happening);
            }
        }
        catch (BrokenRuleException broken)
        {
            brokenRule = $"step {Math.Max(step, 0)}: {broken.Message}";
        }
        return new(
            Math.Max(step, 0), header.Robots.Length, tasks?.Count ?? 0, tasks?.Done ?? 0, floor?.Distance ?? 0,
            brokenRule, brokenRule is null ? null : _line);
    }

    // Events of unknown types may give their keys any meaning, so they are not even parsed.
    private void Apply(ReplayedTasks tasks, int step, JsonElement happening)
    {
        string type = TextOf(happening, "type") ?? throw Refuse("an event has no type");
        if (ReplayedTasks.Knows(type)) tasks.Apply(step, happening.Deserialize(TraceJson.Default.TraceEvent)!);
    }

    private TraceHeader ReadHeader()
    {
        string line = NextLine() ?? throw new InputException("the file is empty", fileName);
        if (line.Contains($"\"{Formats.PlanWriter.Format}\"", StringComparison.Ordinal)
            && !line.Contains(TraceWriter.Format, StringComparison.Ordinal))
            throw Refuse("this is a plan, which is checked together with its map and scenario");
        string notATrace = $"this is not a trace: the first line must be a JSON object with \"format\":\"{TraceWriter.Format}\"";
        using var document = line.AsSpan().TrimStart().StartsWith('{') ? JsonDocument.Parse(line) : throw Refuse(notATrace);
        var root = document.RootElement;
        if (TextOf(root, "format") != TraceWriter.Format) throw Refuse(notATrace);
        string version = root.TryGetProperty("version", out var value) ? value.GetRawText() : "missing";
        if (version != $"{TraceWriter.Version}")
            throw Refuse($"the trace's version is {version}; this program reads version {TraceWriter.Version}");
        var header = root.Deserialize(TraceJson.Default.TraceHeader)!;
        if (header.Layout.Length == 0 || header.Layout.Contains(null) || header.Robots.Contains(null))
            throw Refuse("the header needs a layout of rows and a list of robots");
        return Limits.ObjectionToFloor(header.Layout.Max(row => row.Length), header.Layout.Length) is { } objection
            ? throw Refuse(objection)
            : header;
    }

    private static string? TextOf(JsonElement element, string key) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(key, out var value)
            && value.ValueKind == JsonValueKind.String
            ? value.GetString()
            : null;

    private string? NextLine()
    {
        while (trace.ReadLine() is { } line)
        {
            _line++;
            if (Formats.JsonFile.HasHalfCharacter(line)) throw Refuse(@"a \u escape gives only half of a character");
            if (!string.IsNullOrWhiteSpace(line)) return line;
        }
        return null;
    }

    private InputException Refuse(string cause) => new(cause, fileName, _line);
}
