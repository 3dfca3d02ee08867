using System.Runtime.ExceptionServices;

namespace Aisleway.Common;

/// <summary>A parallel loop that, unlike <see cref="Parallel"/>, allocates nothing, for use in every step.</summary>
internal sealed class WorkerPool : IThreadPoolWorkItem
{
    // The others are usually moments from done, and waking from a sleep takes longer than that.
    private const int SpinsBeforeSleep = 200;

    private readonly object _gate = new();
    private Action<int>? _body;
    private int _count, _next, _unfinished;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Calls <paramref name="body"/> for each index. The caller takes part, so a busy pool cannot hold it up.</summary>
    public void Run(int count, int threads, Action<int> body)
    {
        lock (_gate)
        {
            _body = body;
            _count = count;
            _next = 0;
            _unfinished = count;
            _failure = null;
        }
        for (int helper = 1; helper < Math.Min(threads, count); helper++)
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        Execute();
        var spin = default(SpinWait);
        while (spin.Count < SpinsBeforeSleep && Volatile.Read(ref _unfinished) > 0) spin.SpinOnce(sleep1Threshold: -1);
        lock (_gate)
        {
            while (_unfinished > 0) Monitor.Wait(_gate);
        }
        _failure?.Throw();
    }

    public void Execute()
    {
        while (Take() is var (body, index))
        {
            try
            {
                body(index);
            }
            catch (Exception failure)
            {
                _failure = ExceptionDispatchInfo.Capture(failure);
            }
            lock (_gate)
            {
                _unfinished--;
                if (_unfinished == 0) Monitor.Pulse(_gate);
            }
        }
    }

    private (Action<int> Body, int Index)? Take()
    {
        lock (_gate) return _next < _count ? (_body!, _next++) : null;
    }
}
