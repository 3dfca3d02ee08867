using System.Net;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

/// <summary>How a server runs.</summary>
internal sealed record ServerOptions
{
    public const double DefaultSpeed = 5;

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 for any free one.</summary>
    public int Port { get; init; }

    /// <summary>If there is one, every request but a health check must carry it.</summary>
    public string? Token { get; init; }

    /// <summary>Names, besides localhost and addresses, under which the server may be called.</summary>
    public IReadOnlyList<string> HostNames { get; init; } = [];

    /// <summary>The address at which browsers find the server, if a proxy stands in front of it.</summary>
    public Uri? PublicUrl { get; init; }

    /// <summary>Tells whoever runs the server of a danger.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Steps a second; 0 starts paused. If null, the default or, on a site, true time.</summary>
    public double? Speed { get; init; }

    public int LastStep { get; init; } = int.MaxValue;

    public string? TracePath { get; init; }

    /// <summary>Whether to make up tasks for ever.</summary>
    public bool IsDemo { get; init; }

    /// <summary>The real robots to drive, if there are any, and their broker.</summary>
    public (FleetFile File, BrokerAddress Address)? Link { get; init; }

    /// <summary>What the data folder is to keep of the floor, if that is a site.</summary>
    public StoredSite? Site { get; init; }

    public string Title { get; init; } = "Console";
}
