using Aisleway.Dispatch;

namespace Aisleway.Simulation;

/// <summary>The tasks that a fleet has accepted: it finds them by id, and holds them until their release.</summary>
internal sealed class TaskBook(Desk desk)
{
    private readonly Dictionary<string, Job> _jobs = [];
    private readonly PriorityQueue<Job, (int Release, long Order)> _unreleased = new();
    private long _accepted;

    public int Count => _jobs.Count;

    public bool HasUnreleased => NextUnreleased() is not null;

    public Job? Find(string id) => _jobs.GetValueOrDefault(id);

    /// <summary>Lists a job that was released before a restart.</summary>
    public void Enter(Job job)
    {
        _jobs.Add(job.Id, job);
        desk.Expect(job);
    }

    public void Accept(Job job, int nextStep)
    {
        Enter(job);
        job.Release = Math.Max(job.Release, nextStep);
        _unreleased.Enqueue(job, (job.Release, ++_accepted));
    }

    public void Forget(Job job) => _jobs.Remove(job.Id);

    public Job? TakeDue(int now) => NextUnreleased()?.Release <= now ? _unreleased.Dequeue() : null;

    private Job? NextUnreleased()
    {
        while (_unreleased.TryPeek(out var job, out _))
        {
            if (job.State != TaskState.Cancelled) return job;
            _unreleased.Dequeue();
        }
        return null;
    }
}
