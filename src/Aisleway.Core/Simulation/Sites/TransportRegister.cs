using Aisleway.Common;
using Aisleway.Model.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>A fleet's transports by their ids. It checks new ones.</summary>
internal sealed class TransportRegister(SiteSetup setup)
{
    private readonly Dictionary<string, Transport> _byId = [];
    private int _serial;

    public int OpenCount { get; private set; }

    /// <summary>The latest release of any, in the user's steps.</summary>
    public int LastRelease { get; private set; }

    public IEnumerable<Transport> All => _byId.Values;

    public Transport? Find(string id) => _byId.GetValueOrDefault(id);

    /// <exception cref="InputException">A task is invalid or impossible, or its id is taken.</exception>
    public Transport[] TransportsOf(IReadOnlyList<TransportTask> tasks)
    {
        HashSet<string> ids = [];
        return [.. tasks.Select((task, index) => TransportOf(task, _serial + index, ids))];
    }

    public void Enter(Transport[] transports)
    {
        foreach (var transport in transports)
        {
            _byId.Add(transport.Task.Id, transport);
            LastRelease = Math.Max(LastRelease, transport.Task.Release);
        }
        _serial += transports.Length;
        OpenCount += transports.Length;
    }

    public void NoteClosed() => OpenCount--;

    /// <summary>For a server, which keeps closed tasks on disk.</summary>
    public void Forget(Transport transport) => _byId.Remove(transport.Task.Id);

    private Transport TransportOf(TransportTask task, int serial, HashSet<string> ids)
    {
        if (task.Id.Length is 0 or > Limits.IdLength)
            throw task.Origin.Refuse($"a task's id has 1 to {Limits.IdLength} characters");
        if (_byId.ContainsKey(task.Id) || !ids.Add(task.Id))
            throw task.Origin.Refuse($"the task id '{Quote.Shorten(task.Id)}' is used twice");
        if (task.Release is < 0 or > Limits.Release) throw task.Origin.Refuse($"a release must be from 0 to {Limits.Release}");
        var (from, to) = setup.Places.NodesOf(task, setup.Map.UsualRoutes);
        return new(task, from, to, serial);
    }
}
