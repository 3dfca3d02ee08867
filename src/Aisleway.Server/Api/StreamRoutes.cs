using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace Aisleway.Server.Api;

/// <summary>Some changes, and the number after which to ask for the next.</summary>
internal sealed record ChangePage(List<Change> Changes, long Last);

/// <summary>
/// The changes, and server-sent events. Each client reads at its own pace from what the fleet has left behind, so none can slow it.
/// </summary>
internal static class StreamRoutes
{
    private static readonly TimeSpan _heartbeat = TimeSpan.FromSeconds(15), _snapshotGap = TimeSpan.FromMilliseconds(30);

    // Proxies close a connection that is silent for long.
    private static readonly TimeSpan _longestSilence = TimeSpan.FromSeconds(10);

    public static void Map(IEndpointRouteBuilder app, CancellationToken stopping)
    {
        var routes = app.MapGroup("").WithTags("Streams");
        routes.MapGet("/api/events", (
                HttpResponse response, FleetService service, long? after, [FromHeader(Name = "Last-Event-ID")] long? lastSeen) =>
                Stream(response, Events(service, Start(service.Store.Reader, lastSeen ?? after)), stopping))
            .Produces<TaskEvent>(contentType: "text/event-stream").ProducesProblem(410)
            .WithSummary("Follow the tasks, and as events named 'change' the changes: from now, or from after an event's id");
        routes.MapGet("/api/changes", Changes).ProducesProblem(410)
            .WithSummary("List what has happened to orders, picks, stock and receipts, oldest first, from after a number");
        routes.MapGet("/api/live", (HttpResponse response, FleetService service) => Stream(response, Snapshots(service), stopping))
            .ExcludeFromDescription();
    }

    private static ChangePage Changes(FleetService service, long after = 0, int limit = ServerLimits.Page)
    {
        var changes = service.Store.Reader.Changes(after, Paging.CheckLimit(limit));

        // Such numbers will be given again, and a host that waited for later ones would miss those changes.
        if (changes.Count == 0 && service.Store.Reader.LastChange() is var last && after > last)
        {
            throw new RefusalException(
                StatusCodes.Status410Gone,
                $"the last change is {last}, not {after}; this is another data folder, or an older backup");
        }

        return new(changes.ConvertAll(change => change.Named(service.Floor)), changes.LastOrDefault()?.Number ?? after);
    }

    private static ServerSentEventsResult<string> Stream(
        HttpResponse response, IAsyncEnumerable<SseItem<string>> items, CancellationToken stopping)
    {
        // Without this, nginx holds events back until its buffer is full.
        response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(KeptAlive(response, items, stopping));
    }

    /// <summary>Passes the items on, and writes comments while it waits for one, as an item cannot hold a comment.</summary>
    private static async IAsyncEnumerable<SseItem<string>> KeptAlive(
        HttpResponse response, IAsyncEnumerable<SseItem<string>> items, CancellationToken stopping,
        [EnumeratorCancellation] CancellationToken aborted = default)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopping, aborted);
        await using var source = items.GetAsyncEnumerator(ended.Token);
        while (true)
        {
            var next = source.MoveNextAsync().AsTask();
            while (!await EndsInTime(next, _longestSilence, CancellationToken.None))
                await response.WriteAsync(": keep-alive\n\n", CancellationToken.None);
            if (!await next) yield break;
            yield return source.Current;
        }
    }

    private static async Task<bool> EndsInTime(Task work, TimeSpan limit, CancellationToken ended)
    {
        await work.WaitAsync(limit, ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return work.IsCompleted;
    }

    private static long Start(StoreReader reader, long? after)
    {
        long last = reader.LastEvent();
        long gone = Math.Max(0, last - ServerLimits.EventsKept);
        if (after is not { } start) return last;
        if (start >= gone && start <= last) return start;
        throw new RefusalException(
            StatusCodes.Status410Gone,
            $"the stream can be resumed after {gone} to {last}, not after {after}; catch up from the lists of tasks and changes");
    }

    private static async IAsyncEnumerable<SseItem<string>> Events(
        FleetService service, long after, [EnumeratorCancellation] CancellationToken ended = default)
    {
        bool isQuiet = true;
        while (!ended.IsCancellationRequested)
        {
            if (isQuiet) yield return new("", "ping") { EventId = $"{after}" };
            var snapshot = service.Snapshot;
            var events = service.Store.Reader.Events(after);
            // A client that has fallen too far behind is cut off, and is told so when it comes back.
            if (events.Count > 0 && events[0].Sequence != after + 1) yield break;
            foreach (var (sequence, happening) in events)
            {
                after = sequence;
                yield return happening is Change change
                    ? new(ServerJson.Write(change.Named(service.Floor)), "change") { EventId = $"{after}" }
                    : new(ServerJson.Write(happening)) { EventId = $"{after}" };
            }
            isQuiet = events.Count == 0 && !await EndsInTime(snapshot.Superseded, _heartbeat, ended);
        }
    }

    private static async IAsyncEnumerable<SseItem<string>> Snapshots(
        FleetService service, [EnumeratorCancellation] CancellationToken ended = default)
    {
        while (!ended.IsCancellationRequested)
        {
            var snapshot = service.Snapshot;
            yield return new(snapshot.Json) { ReconnectionInterval = TimeSpan.FromSeconds(1) };
            var gap = Task.Delay(_snapshotGap, CancellationToken.None);
            await Task.WhenAll(gap, EndsInTime(snapshot.Superseded, _heartbeat, ended));
        }
    }
}
