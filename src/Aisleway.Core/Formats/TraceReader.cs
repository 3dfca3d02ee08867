using System.Text.Json;
using Aisleway.Checking;

namespace Aisleway.Formats;

/// <summary>Reads a trace a line at a time, and has it checked as it goes.</summary>
internal sealed class TraceReader(TextReader trace, string? fileName)
{
    private int _line;

    /// <summary>Replays the trace.</summary>
    /// <param name="onHeader">Sees the header.</param>
    /// <param name="onLegalStep">Sees each step that has broken no rule.</param>
    /// <exception cref="InputException">The file is no trace, or not well formed.</exception>
    public TraceVerdict Check(Action<JsonElement>? onHeader = null, Action<TraceStep>? onLegalStep = null)
    {
        try
        {
            var json = ReadHeader();
            var header = Checked(json.Deserialize(TraceJson.Default.TraceHeader)!);
            onHeader?.Invoke(json);
            var verdict = TraceChecker.Check(header, ReadSteps(onLegalStep));
            return verdict.BrokenRule is null ? verdict : verdict with { Line = _line };
        }
        catch (JsonException error)
        {
            string place = $"character {error.BytePositionInLine + 1}{(error.Path is null or "$" ? "" : $" ({error.Path})")}";
            throw Refuse($"the line is not valid JSON of the form that a trace has, near {place}");
        }
    }

    private IEnumerable<TraceStep> ReadSteps(Action<TraceStep>? onLegalStep)
    {
        while (NextLine() is { } line)
        {
            var step = JsonSerializer.Deserialize(line, TraceJson.Default.TraceStep) ?? throw Refuse("the line is not a step");
            if (Array.Exists(step.Events ?? [], happening => TraceStep.TextOf(happening, "type") is null))
                throw Refuse("an event has no type");
            yield return step;
            onLegalStep?.Invoke(step);
        }
    }

    private JsonElement ReadHeader()
    {
        string line = NextLine() ?? throw new InputException("the file is empty", fileName);
        bool isPlan = line.Contains($"\"{PlanWriter.Format}\"", StringComparison.Ordinal)
            && !line.Contains(TraceWriter.Format, StringComparison.Ordinal);
        if (isPlan) throw Refuse("this is a plan, which is checked together with its map and scenario");

        var header = line.AsSpan().TrimStart().StartsWith('{') ? JsonElement.Parse(line) : default;
        if (TraceStep.TextOf(header, "format") != TraceWriter.Format)
            throw Refuse($"this is not a trace: the first line must be a JSON object with \"format\":\"{TraceWriter.Format}\"");
        string version = header.TryGetProperty("version", out var value) ? value.GetRawText() : "missing";
        if (version != $"{TraceWriter.Version}")
            throw Refuse($"the trace's version is {version}; this program reads version {TraceWriter.Version}");
        return header;
    }

    private TraceHeader Checked(TraceHeader header)
    {
        if (header.Layout.Length == 0 || header.Layout.Contains(null) || header.Robots.Contains(null))
            throw Refuse("the header needs a layout of rows and a list of robots");
        string? objection = Limits.ObjectionToFloor(header.Layout.Max(row => row.Length), header.Layout.Length);
        return objection is null ? header : throw Refuse(objection);
    }

    private string? NextLine()
    {
        while (trace.ReadLine() is { } line)
        {
            _line++;
            if (JsonFile.HasHalfCharacter(line)) throw Refuse(@"a \u escape gives only half of a character");
            if (!string.IsNullOrWhiteSpace(line)) return line;
        }
        return null;
    }

    private InputException Refuse(string cause) => new(cause, fileName, _line);
}
