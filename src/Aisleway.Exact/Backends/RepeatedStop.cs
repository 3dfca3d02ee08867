namespace Aisleway.Exact.Backends;

/// <summary>
/// From a cancellation on, asks a solver to stop again and again. CP-SAT and SCIP forget a request that comes while they
/// are still being handed the program.
/// </summary>
internal sealed class RepeatedStop : IDisposable
{
    private static readonly TimeSpan _interval = TimeSpan.FromMilliseconds(20);

    private readonly Lock _gate = new();
    private readonly Timer _timer;
    private readonly CancellationTokenRegistration _registration;
    private Action? _stop;

    public RepeatedStop(Action stop, CancellationToken cancellation)
    {
        _stop = stop;
        _timer = new(_ => Ask());
        _registration = cancellation.Register(() =>
        {
            Ask();
            _timer.Change(_interval, _interval);
        });
    }

    /// <summary>Once this returns the solver is asked no more, and may be freed.</summary>
    public void Dispose()
    {
        _registration.Dispose();
        _timer.Dispose();
        lock (_gate) _stop = null;
    }

    private void Ask()
    {
        lock (_gate) _stop?.Invoke();
    }
}
