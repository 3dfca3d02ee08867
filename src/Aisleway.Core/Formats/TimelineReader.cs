using System.Text.Json;
using Aisleway.Checking;
using Aisleway.Checking.Sites;

namespace Aisleway.Formats;

/// <summary>Reads a timeline a line at a time, and has it checked as it goes.</summary>
internal sealed class TimelineReader(JsonLines lines)
{
    private const string Format = TimelineWriter.Format;

    public TimelineReader(TextReader timeline, string? fileName)
        : this(new JsonLines(timeline, fileName))
    {
    }

    /// <summary>Whether the header says that the file is a timeline. A damaged one counts if it has the name.</summary>
    public static bool IsOne(JsonLines lines)
    {
        try
        {
            return TraceStep.TextOf(JsonElement.Parse(lines.Header), "format") == Format;
        }
        catch (JsonException)
        {
            return lines.Header.Contains(Format, StringComparison.Ordinal);
        }
    }

    /// <summary>Replays the timeline.</summary>
    /// <param name="onHeader">Sees the header.</param>
    /// <param name="onLegalFrame">Sees each frame that has broken no rule. The frame is valid until the next.</param>
    /// <exception cref="InputException">The file is no timeline, or not well formed.</exception>
    public TimelineVerdict Check(Action<JsonElement>? onHeader = null, Action<TimelineFrame>? onLegalFrame = null)
    {
        try
        {
            var json = lines.HeaderOf(Format, TimelineWriter.Version, "timeline") ?? throw lines.Refuse(
                $"this is not a timeline: the first line must be a JSON object with \"format\":\"{Format}\"");
            var checker = CheckerFor(json);
            onHeader?.Invoke(json);
            var verdict = checker.Check(ReadFrames(onLegalFrame));
            return verdict.BrokenRule is null ? verdict : verdict with { Line = lines.Number };
        }
        catch (JsonException error)
        {
            throw lines.Refuse(error, "timeline");
        }
    }

    private TimelineChecker CheckerFor(JsonElement json)
    {
        var header = new TimelineHeaderReader(json, lines.Refuse).Read();
        if (header is SiteTimelineHeader site) return new(site, starts => new SiteTimelineRules(site, starts));
        var stock = StockHeaderReader.Read(json, lines.Refuse);
        return new(header, starts => new GridTimelineRules((GridTimelineHeader)header, stock, starts));
    }

    private IEnumerable<TimelineFrame> ReadFrames(Action<TimelineFrame>? onLegalFrame)
    {
        var parser = new TimelineFrameParser(lines.Refuse);
        while (lines.Next() is { } line)
        {
            var frame = parser.Parse(line);
            yield return frame;
            onLegalFrame?.Invoke(frame);
        }
    }
}
