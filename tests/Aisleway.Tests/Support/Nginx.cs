using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Aisleway.Tests;

/// <summary>An nginx on loopback, with a certificate of its own, that keeps all its files in a workspace.</summary>
public sealed class Nginx : IDisposable
{
    public const string Name = "fleet.example.com";

    private static readonly string[] _temporaryFiles = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];

    private readonly X509Certificate2 _certificate;
    private readonly Process _process;
    private readonly int _port;

    /// <summary>Runs a site's configuration, with its ports and paths swapped for the test's own.</summary>
    public Nginx(Workspace workspace, string site, int port, Uri upstream)
    {
        _port = port;
        _certificate = WriteCertificate(workspace);
        string folder = workspace.PathOf("");
        site = Swap(site, "listen 443 ", $"listen 127.0.0.1:{port} ");
        site = Swap(site, "127.0.0.1:8470", upstream.Authority);
        site = Swap(site, "/etc/ssl/aisleway", folder).Replace("/var/log/nginx", folder, StringComparison.Ordinal);
        string paths = string.Concat(_temporaryFiles.Select(kind => $"{kind}_temp_path {folder}/{kind};\n"));
        File.WriteAllText(
            workspace.PathOf("nginx.conf"),
            $"daemon off; master_process off; pid {folder}/pid; events {{}}\nhttp {{\naccess_log off;\n{paths}{site}\n}}");
        File.Delete(workspace.PathOf("pid"));
        _process = Process.Start(
            NeedsProgramsFactAttribute.Locate("nginx")!,
            ["-p", folder, "-c", workspace.PathOf("nginx.conf"), "-e", workspace.PathOf("nginx.errors")]);
        // The file with its id is written once it listens.
        Wait.BlockUntil(() => _process.HasExited || File.Exists(workspace.PathOf("pid")), "nginx listens");
        if (_process.HasExited) Assert.Fail(File.ReadAllText(workspace.PathOf("nginx.errors")));
    }

    public static string OriginAt(int port) => $"https://{Name}:{port}";

    /// <summary>A client that keeps cookies, trusts only this certificate, and finds every name on loopback.</summary>
    public HttpClient Client(CookieContainer? cookies = null)
    {
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            CookieContainer = cookies ?? new(),
            SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => _certificate.Equals(shown) },
            ConnectCallback = async (_, cancel) =>
            {
                var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
                await socket.ConnectAsync(IPAddress.Loopback, _port, cancel);
                return new NetworkStream(socket, ownsSocket: true);
            },
        };
        return new(handler) { BaseAddress = new(OriginAt(_port)) };
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _certificate.Dispose();
    }

    private static string Swap(string site, string given, string own)
    {
        Assert.Contains(given, site);
        return site.Replace(given, own, StringComparison.Ordinal);
    }

    private static X509Certificate2 WriteCertificate(Workspace workspace)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var certificate = new CertificateRequest($"CN={Name}", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllText(workspace.PathOf("fullchain.pem"), certificate.ExportCertificatePem());
        File.WriteAllText(workspace.PathOf("privkey.pem"), key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }
}
