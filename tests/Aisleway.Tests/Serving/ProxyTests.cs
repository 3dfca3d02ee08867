using System.Net;
using System.Net.ServerSentEvents;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

public sealed class ProxyTests : Workspace
{
    private const string Token = "a-long-enough-secret", Floor = "--blocks 2x2 --speed 0";
    private const string Task1 = """{"id":"t1","x":2,"y":2}""";

    private static readonly string _example = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Shipped", "nginx.conf"));

    private readonly int _port = DemoRobots.FreePort();

    private string Origin => Nginx.OriginAt(_port);

    private Served ServeBehindProxy() => new(this, $"{Floor} --token {Token} --public-url {Origin}");

    private static string PlainSite(string settings) => $$"""
        server {
            listen 443 ssl;
            ssl_certificate /etc/ssl/aisleway/fullchain.pem;
            ssl_certificate_key /etc/ssl/aisleway/privkey.pem;
            location / { proxy_pass http://127.0.0.1:8470; {{settings}} }
        }
        """;

    private static async Task<int> Post(HttpClient browser, string origin, string body = Task1, string? host = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/tasks") { Content = new StringContent(body) };
        request.Headers.Add("Origin", origin);
        request.Headers.Host = host;
        using var response = await browser.SendAsync(request);
        return (int)response.StatusCode;
    }

    [NeedsProgramsFact("nginx")]
    public async Task TheExampleLetsTheConsoleInAndKeepsItsTokenSafe()
    {
        using var server = ServeBehindProxy();
        using var proxy = new Nginx(this, _example, _port, server.Address);
        var cookies = new CookieContainer();
        using var browser = proxy.Client(cookies);
        Assert.Equal(401, await Post(browser, Origin));
        Assert.Contains("viewer/console", await browser.GetStringAsync($"/?token={Token}"));
        Assert.True(Assert.Single(cookies.GetAllCookies()).Secure);
        Assert.Equal(201, await Post(browser, Origin, Task1.PadRight(2 << 20)));

        string log = await File.ReadAllTextAsync(PathOf("aisleway.log"));
        Assert.Contains("\"GET /\" 302", log);
        Assert.DoesNotContain(Token, log);
    }

    [NeedsProgramsFact("nginx")]
    public async Task TheExampleKeepsOutOtherSitesAndNamesThatArePointedAtIt()
    {
        using var server = ServeBehindProxy();
        using var proxy = new Nginx(this, _example, _port, server.Address);
        using var browser = proxy.Client();
        await browser.GetStringAsync($"/?token={Token}");
        foreach (string other in (string[])["https://elsewhere.example", $"https://{Nginx.Name}", $"{Origin}.example", "null"])
            Assert.Equal((other, 403), (other, await Post(browser, other)));
        Assert.Equal(403, await Post(browser, $"https://elsewhere.example:{_port}", host: $"elsewhere.example:{_port}"));
        browser.DefaultRequestHeaders.Host = $"elsewhere.example:{_port}";
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.GetAsync("/healthz")).StatusCode);
    }

    [NeedsProgramsFact("nginx")]
    public async Task TheExamplePassesEventsOnAtOnceAndHangsUpWhileTheServerIsAway()
    {
        using var server = ServeBehindProxy();
        // So that the configuration must stop the buffering by itself.
        using var proxy = new Nginx(this, $"proxy_ignore_headers X-Accel-Buffering;\n{_example}", _port, server.Address);
        using var browser = proxy.Client();
        await browser.GetStringAsync($"/?token={Token}");
        Assert.Equal(201, await Post(browser, Origin));
        (await browser.PostAsync("/api/clock/step", content: null)).EnsureSuccessStatusCode();

        // The fleet is paused, so heartbeats would take many minutes to fill a buffer.
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        foreach (string path in (string[])["/api/events?after=0", "/api/live"])
        {
            await using var stream = await browser.GetStreamAsync(path, patience.Token);
            var events = SseParser.Create(stream).EnumerateAsync(patience.Token);
            Assert.StartsWith("{", (await events.FirstAsync(item => item.EventType != "ping", patience.Token)).Data);
        }
        server.Kill();
        Assert.Null((await Assert.ThrowsAsync<HttpRequestException>(() => browser.GetStreamAsync("/api/live"))).StatusCode);
    }

    [NeedsProgramsFact("nginx")]
    public async Task ThePublicUrlServesAProxyThatChangesTheHostOrDropsItsPort()
    {
        foreach (string settings in (string[])["", "proxy_set_header Host $host;"])
        {
            using var server = ServeBehindProxy();
            using var proxy = new Nginx(this, PlainSite(settings), _port, server.Address);
            using var browser = proxy.Client();
            await browser.GetStringAsync($"/?token={Token}");
            Assert.Equal(201, await Post(browser, Origin));
            string[] others = ["https://elsewhere.example", $"https://{Nginx.Name}", $"http://{Nginx.Name}:{_port}"];
            foreach (string other in others)
                Assert.Equal((settings, other, 403), (settings, other, await Post(browser, other)));
        }
    }

    [NeedsProgramsFact("nginx")]
    public async Task AServerWithoutATokenWarnsOnceOfAProxy()
    {
        foreach (string settings in (string[])["", "proxy_http_version 1.1; proxy_set_header X-Forwarded-For $remote_addr;"])
        {
            using var server = new Served(this, Floor);
            using var proxy = new Nginx(this, PlainSite(settings), _port, server.Address);
            using var browser = proxy.Client();
            await browser.GetStringAsync("/api/figures");
            Assert.Equal(403, await Post(browser, Origin));
            server.Kill();
            string warnings = await server.StandardError.ReadToEndAsync();
            Assert.Matches("^warning: [^\n]* through a proxy, [^\n]* no token[^\n]*\n$", warnings);
        }
    }

    [Theory]
    [InlineData("", "^$")]
    [InlineData($"--allow-host depot --token {Token}", "^$")]
    [InlineData("--allow-host depot", "^warning: there is no token")]
    public async Task OnlyANameWithoutATokenIsWarnedOfAtTheStart(string flags, string warning)
    {
        using var server = new Served(this, $"{Floor} {flags}");
        await server.Status("GET", "/api/figures");
        server.Kill();
        Assert.Matches(warning, await server.StandardError.ReadToEndAsync());
    }

    [Theory]
    [InlineData("https://fleet.example.com", "--public-url needs a token")]
    [InlineData($"fleet.example.com --token {Token}", "such as https://")]
    [InlineData($"https://example.com/fleet --token {Token}", "without a path")]
    public void APublicUrlThatWillNotDoIsRefused(string flags, string cause)
    {
        var (status, _, error) = Aisleway($"serve --port 0 --public-url {flags}");
        Assert.Equal(2, status);
        Assert.Contains(cause, error);
    }
}
