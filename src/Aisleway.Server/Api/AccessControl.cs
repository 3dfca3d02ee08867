using System.Net;
using System.Security.Cryptography;
using System.Text;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Viewer;

namespace Aisleway.Server.Api;

/// <summary>Keeps out other origins' pages, names that have been pointed at this host, and callers without the token.</summary>
internal sealed class AccessControl(ServerOptions options)
{
    private const string Cookie = "aisleway-token", Bearer = "Bearer ", LinkQuery = "?token=";

    private static readonly string[] _proxyHeaders =
        ["Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP"];

    private bool _hasWarned;

    /// <summary>What to add to the console's address. The token itself is left out, as this ends up in logs.</summary>
    public string LinkTemplate => options.Token switch
    {
        null => "",
        // A browser sends nothing after a #.
        var token when token.Contains('#', StringComparison.Ordinal) => $"{LinkQuery}YOUR_TOKEN (with %23 for each #)",
        _ => $"{LinkQuery}YOUR_TOKEN",
    };

    public Task Check(HttpContext context, RequestDelegate next)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        response.Headers.CacheControl = "no-store";
        // Loopback is no guard against a proxy.
        if (options.Token is null && SeemsProxied(request) && !Interlocked.Exchange(ref _hasWarned, true))
            options.Warn(
                "a request seems to have come through a proxy, and this server has no token, so whoever reaches the proxy can "
                + "command the fleet; set AISLEWAY_TOKEN");
        if (!IsOwn(request.Host.Host))
            throw Forbidden($"this server does not answer to the name '{request.Host.Host}'; see --allow-host and --public-url");
        if (IsCrossOrigin(request))
            throw Forbidden("requests from other origins are refused; behind a proxy, give the console's address as --public-url");
        if (options.Token is null || request.Path == "/healthz") return next(context);

        // A browser brings the token once, in the printed address, and keeps it as a cookie.
        if (request.Path == "/" && (IsToken(request.Query["token"]) || IsPastedToken($"{request.QueryString.Value}")))
        {
            response.Cookies.Append(Cookie, options.Token, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
            response.Redirect("/");
            return Task.CompletedTask;
        }
        string header = request.Headers.Authorization.ToString();
        bool isBearer = header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase);
        if (IsToken(isBearer ? header[Bearer.Length..] : request.Cookies[Cookie])) return next(context);
        response.Headers.WWWAuthenticate = "Bearer";
        if (request.Path == "/" && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
        {
            string page = ReportPage.SignIn(wasRefused: request.Query.ContainsKey("token"));
            return Results.Content(page, "text/html; charset=utf-8", statusCode: StatusCodes.Status401Unauthorized)
                .ExecuteAsync(context);
        }

        throw new RefusalException(
            StatusCodes.Status401Unauthorized, "send the token as 'Authorization: Bearer TOKEN', or open /?token=TOKEN")
        {
            Cause = "the server asks for its token; load the page again",
        };
    }

    private static RefusalException Forbidden(string cause) => new(StatusCodes.Status403Forbidden, cause);

    // Left to its defaults, nginx adds no header, but speaks HTTP/1.0, as hardly any other client does.
    private static bool SeemsProxied(HttpRequest request) =>
        HttpProtocol.IsHttp10(request.Protocol) || Array.Exists(_proxyHeaders, request.Headers.ContainsKey);

    private bool IsCrossOrigin(HttpRequest request) => request.Headers.Origin is [{ } origin]
        ? !IsOwnOrigin(origin, request.Host)
        : request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"] && request.Path != "/";

    private bool IsOwnOrigin(string origin, HostString host)
    {
        if (IsPublicOrigin(origin)) return true;
        // A proxy may have dropped the port, and other ports of the same name are other sites.
        if (host.Port is null && IsPublicHost(host.Host)) return false;
        // Behind a proxy that ends TLS the scheme differs, so only the host and port are compared.
        return origin.EndsWith($"://{host}", StringComparison.OrdinalIgnoreCase);
    }

    private bool IsPublicOrigin(string origin) =>
        options.PublicUrl is { } own && Uri.TryCreate(origin, UriKind.Absolute, out var url)
        && (url.Scheme, url.IdnHost, url.Port) == (own.Scheme, own.IdnHost, own.Port);

    private bool IsPublicHost(string host) => string.Equals(host, options.PublicUrl?.Host, StringComparison.OrdinalIgnoreCase);

    private bool IsOwn(string host)
    {
        if (IsPublicHost(host)) return true;
        return IPAddress.TryParse(host, out var address)
            ? IPAddress.IsLoopback(address) || !IPAddress.IsLoopback(options.Address)
            : options.HostNames.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase);
    }

    private bool IsToken(string? given) => AreEqual(given ?? "", options.Token!);

    // Read as an ordinary query, a pasted token's + would be a space, its & would end it, and its % would begin an escape.
    // A browser escapes some characters by itself, so both sides are compared without escapes.
    private bool IsPastedToken(string query) => query.StartsWith(LinkQuery, StringComparison.Ordinal)
        && AreEqual(Uri.UnescapeDataString(query[LinkQuery.Length..]), Uri.UnescapeDataString(options.Token!));

    private static bool AreEqual(string given, string secret) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(secret));
}
