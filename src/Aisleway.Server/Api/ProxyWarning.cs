using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>Says once that a server without a token is being called through a proxy, for which loopback is no guard.</summary>
internal sealed class ProxyWarning(ServerOptions options)
{
    private static readonly string[] _proxyHeaders =
        ["Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP"];

    private bool _hasWarned;

    public Task Watch(HttpContext context, RequestDelegate next)
    {
        if (options.Token is null && SeemsProxied(context.Request) && !Interlocked.Exchange(ref _hasWarned, true))
        {
            options.Warn(
                "a request seems to have come through a proxy, and this server has no token, so whoever reaches the proxy can "
                + "command the fleet; set AISLEWAY_TOKEN");
        }
        return next(context);
    }

    // Left to its defaults, nginx adds no header, but speaks HTTP/1.0, as hardly any other client does.
    private static bool SeemsProxied(HttpRequest request) =>
        HttpProtocol.IsHttp10(request.Protocol) || Array.Exists(_proxyHeaders, request.Headers.ContainsKey);
}
