using Aisleway.Server.Storage;
using Aisleway.Simulation;

namespace Aisleway.Tests;

/// <summary>A fleet with a data folder and a trace, which a test steps, stores and kills at moments of its own choosing.</summary>
internal sealed class StoredFleet : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("aisleway-test");
    private readonly FleetSetup _setup;
    private readonly List<FleetEvent> _unstored = [];

    public StoredFleet(FleetSetup setup)
    {
        _setup = setup;
        Store = new(_folder.FullName);
        Journal = new(Store, setup.NewFleet(), TracePath);
        Journal.Begin(setup);
        Listen();
    }

    public Store Store { get; private set; }

    public Fleet Fleet => Journal.Fleet;

    public Journal Journal { get; private set; }

    /// <summary>The events of all lives, but for those that a kill has undone.</summary>
    public List<FleetEvent> Events { get; } = [];

    /// <summary>Null on a site, which has no trace.</summary>
    public string? TracePath => _setup.Floor is Site ? null : Path.Combine(_folder.FullName, "trace");

    public void Step()
    {
        Journal.Record(Fleet.Step());
        Journal.Orders?.Picks.Name();
    }

    public void Commit()
    {
        Journal.Commit();
        Events.AddRange(_unstored);
        _unstored.Clear();
    }

    /// <summary>Loses whatever has happened since the last commit.</summary>
    public void KillAndRestart()
    {
        Journal.Dispose();
        Store.Dispose();
        _unstored.Clear();
        Store = new(_folder.FullName);
        Journal = Journal.Resume(Store, _setup, TracePath);
        Listen();
    }

    public void Dispose()
    {
        Journal.Dispose();
        Store.Dispose();
        _folder.Delete(recursive: true);
    }

    private void Listen() => Fleet.Warehouse.State.Events.Happened += (happening, _) => _unstored.Add(happening);
}
