namespace Aisleway.Server.Api;

/// <summary>
/// Runs a few requests that change nothing, in memory. The first request compiles every route, and without this the callers
/// of a server that has just started would wait a quarter of a second for that.
/// </summary>
internal sealed class RouteWarmUp
{
    /// <summary>Where in the pipeline the requests go in.</summary>
    public RequestDelegate? Routes { get; set; }

    public async Task Run(IServiceProvider services)
    {
        await Send(services, HttpMethods.Post, "/api/tasks/batch", "[]"u8.ToArray());
        // No floor has this cell, so the task is read, checked and refused.
        await Send(services, HttpMethods.Post, "/api/tasks", """{"x":-1,"y":-1}"""u8.ToArray());
        foreach (string list in (string[])["queue", "tasks", "figures", "history", "alarms"])
            await Send(services, HttpMethods.Get, $"/api/{list}", []);
    }

    private Task Send(IServiceProvider services, string method, string path, byte[] body)
    {
        var context = new DefaultHttpContext
        {
            RequestServices = services,
            Request = { Method = method, Path = path, Body = new MemoryStream(body) },
        };
        return ErrorResponses.Answer(context, Routes!);
    }
}
