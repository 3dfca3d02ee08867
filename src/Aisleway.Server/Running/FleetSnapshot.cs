using Aisleway.Server.Common;
using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

/// <summary>How a service stands, whatever its floor.</summary>
internal sealed record ServiceStatus(
    bool IsPaused, double Speed, Attention[] Attention, Alarm[] Alarms, string? Trouble, string? DiskTrouble);

/// <summary>A copy of the fleet at one moment, for any thread to read. A slow reader simply misses some.</summary>
internal abstract class FleetSnapshot
{
    private readonly ServiceStatus _status;
    private readonly Lazy<string> _json;

    // Holds no link to the next snapshot, or a reader that hangs would keep every later one alive.
    private readonly TaskCompletionSource _superseded = new(TaskCreationOptions.RunContinuationsAsynchronously);

    protected FleetSnapshot(ServiceStatus status)
    {
        _status = status;
        _json = new(() => ServerJson.Write(Frame()));
    }

    public abstract Figures Figures { get; }

    public Attention[] Attention => _status.Attention;

    public Alarm[] Alarms => _status.Alarms;

    public string? DiskTrouble => _status.DiskTrouble;

    /// <summary>The snapshot for the console. It is written once, by the first reader.</summary>
    public string Json => _json.Value;

    public Task Superseded => _superseded.Task;

    public void Supersede() => _superseded.SetResult();

    protected abstract object Frame();
}
