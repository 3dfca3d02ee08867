using System.Net;
using System.Security.Cryptography;
using System.Text;
using Aisleway.Server.Common;
using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>Keeps out other origins' pages, names that have been pointed at this host, and callers without the token.</summary>
internal sealed class AccessControl(ServerOptions options)
{
    private const string Cookie = "aisleway-token", Bearer = "Bearer ";

    public Task Check(HttpContext context, RequestDelegate next)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        response.Headers.CacheControl = "no-store";
        if (!IsOwn(request.Host.Host))
            throw Forbidden($"this server does not answer to the name '{request.Host.Host}'; see --allow-host and --public-url");
        if (IsCrossOrigin(request))
            throw Forbidden("requests from other origins are refused; behind a proxy, give the console's address as --public-url");
        if (options.Token is null || request.Path == "/healthz") return next(context);

        // A browser brings the token once, in the printed address, and keeps it as a cookie.
        if (request.Path == "/" && IsToken(request.Query["token"]))
        {
            response.Cookies.Append(Cookie, options.Token, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
            response.Redirect("/");
            return Task.CompletedTask;
        }
        string header = request.Headers.Authorization.ToString();
        bool isBearer = header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase);
        if (IsToken(isBearer ? header[Bearer.Length..] : request.Cookies[Cookie])) return next(context);
        response.Headers.WWWAuthenticate = "Bearer";
        throw new RefusalException(
            StatusCodes.Status401Unauthorized, "send the token as 'Authorization: Bearer TOKEN', or open /?token=TOKEN");
    }

    private static RefusalException Forbidden(string cause) => new(StatusCodes.Status403Forbidden, cause);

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

    private bool IsToken(string? given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(options.Token!));
}
