using Aisleway.Server.Common;
using Aisleway.Simulation;
using Aisleway.Simulation.Sites;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>
/// A data folder, and every write to it. Each write is one transaction that is on disk when the call returns, so whatever
/// ends the process, the folder holds the fleet, its work and its stock as they were between two steps.
/// </summary>
internal sealed class Store : IDisposable
{
    public const string DatabaseFile = "aisleway.db";

    // Keys of the table of facts, as released data folders have them.
    private const string SetupKey = "site", CheckpointKey = "checkpoint", PausedKey = "paused";
    private const string SiteKey = "roadmap", SiteStateKey = "roadmapCheckpoint";

    private readonly Lock _gate = new();
    private readonly FileStream _folderLock;
    private readonly SqliteConnection _database;
    private readonly string? _temporaryFolder;

    /// <summary>Opens or makes a data folder; with none named, a temporary one.</summary>
    /// <exception cref="InputException">It is in use, damaged, not ours or too new.</exception>
    public Store(string? folder)
    {
        if (folder is null) _temporaryFolder = Directory.CreateTempSubdirectory("aisleway-serve").FullName;
        folder ??= _temporaryFolder!;
        _folderLock = LockFolder(folder);
        string path = Path.GetFullPath(Path.Combine(folder, DatabaseFile));
        _database = new(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        Reader = new(path);
        try
        {
            _database.Open();
            Schema.Migrate(_database, Schema.Migrations, folder);
            _database.Run($"PRAGMA journal_mode = WAL; PRAGMA synchronous = {(_temporaryFolder is null ? "FULL" : "OFF")}");
            Setup = Fact<StoredSetup>(SetupKey);
            Checkpoint = Fact<Checkpoint>(CheckpointKey);
            Site = Fact<StoredSite>(SiteKey);
            SiteState = Fact<SiteState>(SiteStateKey);
            WasPaused = Fact<bool>(PausedKey);
        }
        catch (Exception error) when (error is SqliteException or System.Text.Json.JsonException or InputException)
        {
            Dispose();
            throw error as InputException ?? new($"the database in this folder cannot be opened: {error.Message}", folder);
        }
    }

    public StoreReader Reader { get; }

    /// <summary>What the folder held when it was opened; null if it was new, or holds a site.</summary>
    public StoredSetup? Setup { get; }

    public Checkpoint? Checkpoint { get; }

    /// <summary>The same for a site.</summary>
    public StoredSite? Site { get; }

    public SiteState? SiteState { get; }

    public bool WasPaused { get; }

    /// <summary>Starts on a floor. Tasks still open on another are cancelled in the same transaction.</summary>
    public void Begin(Fleet fleet, IEnumerable<PickTask> tasks, int lastStep, OrderChanges? orders = null) => Write(() =>
    {
        _database.Run(
            "INSERT INTO events (step, task, state) SELECT $1, id, 'cancelled' FROM tasks WHERE is_open AND state != 'cancelled'",
            lastStep);
        _database.Run("UPDATE tasks SET state = 'cancelled', is_open = 0, closed_at = $1 WHERE is_open", lastStep);
        SetFact(SetupKey, StoredSetup.Of(fleet));
        SetFact(CheckpointKey, new Checkpoint(Checkpoints.Save(fleet.Warehouse), TraceLength: null));
        Insert(tasks);
        if (orders is not null) _database.Apply(orders);
    });

    public void UpdateSetup(Fleet fleet) => Write(() => SetFact(SetupKey, StoredSetup.Of(fleet)));

    public void SetPaused(bool isPaused) => Write(() => SetFact(PausedKey, isPaused));

    public void Add(IEnumerable<PickTask> tasks) => Write(() => Insert(tasks));

    public void Save(
        Checkpoint checkpoint, IEnumerable<TaskChange> changes, IEnumerable<TaskEvent> events, OrderChanges? orders) => Write(() =>
    {
        SetFact(CheckpointKey, checkpoint);
        if (orders is not null) _database.Apply(orders);
        _database.RunEach(
            "UPDATE tasks SET state = $2, priority = $3, robot = $4, station_x = $5, station_y = $6, released_at = $7, "
            + "closed_at = $8, blocked = $9, is_open = $8 IS NULL WHERE id = $1",
            changes.Select(task => new object?[]
            {
                task.Id, ServerJson.Name(task.State), task.Priority, task.Robot, task.Station?.X, task.Station?.Y,
                task.ReleasedAt, task.ClosedAt, task.Blocked,
            }));
        Insert(events);
    });

    /// <summary>Stores a fleet on a site, with its new and changed tasks, and the site itself if that is given.</summary>
    public void Save(
        StoredSite? site, SiteState state, IEnumerable<TransportView> tasks, IEnumerable<TaskEvent> events) => Write(() =>
    {
        if (site is not null) SetFact(SiteKey, site);
        SetFact(SiteStateKey, state);
        _database.RunEach(
            "INSERT INTO transports (id, from_place, to_place, release, first_priority, priority, state, robot, released_at, "
            + "closed_at, blocked, is_open) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $10 IS NULL) ON CONFLICT (id) DO "
            + "UPDATE SET priority = $6, state = $7, robot = $8, released_at = $9, closed_at = $10, blocked = $11, "
            + "is_open = $10 IS NULL",
            tasks.Select(task => new object?[]
            {
                task.Id, task.From, task.To, task.Release, task.Request.Priority, task.Priority, ServerJson.Name(task.State),
                task.Robot, task.ReleasedAt, task.ClosedAt, task.Blocked,
            }));
        Insert(events);
    });

    /// <summary>Lets the database grow no further than this, which to SQLite is a full disk.</summary>
    public void LimitPages(long pages) => Write(() => _database.Run($"PRAGMA max_page_count = {pages}"));

    public void Dispose()
    {
        Reader.Dispose();
        _database.Dispose();
        _folderLock.Dispose();
        if (_temporaryFolder is not null) Directory.Delete(_temporaryFolder, recursive: true);
    }

    private static FileStream LockFolder(string folder)
    {
        string path = Path.Combine(folder, "aisleway.lock");
        try
        {
            Directory.CreateDirectory(folder);
            // The system lifts this lock when the process ends, however it ends.
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            bool isInUse = error is IOException && File.Exists(path);
            string cause = isInUse ? "another server is using this folder" : $"the folder cannot be used: {error.Message}";
            throw new InputException(cause, folder);
        }
    }

    private void Write(Action write)
    {
        try
        {
            lock (_gate) _database.InTransaction(write);
        }
        catch (SqliteException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    private void Insert(IEnumerable<PickTask> tasks) => _database.RunEach(
        "INSERT INTO tasks (id, x, y, named_x, named_y, release, first_priority, priority, state, is_open, pick_time) "
            + "VALUES ($1, $2, $3, $4, $5, $6, $7, $7, 'waiting', 1, $8)",
        tasks.Select(task => new object?[]
        {
            task.Id, task.Shelf.X, task.Shelf.Y, task.Station?.X, task.Station?.Y, task.Release, task.Priority, task.PickTime,
        }));

    private void Insert(IEnumerable<TaskEvent> events)
    {
        _database.RunEach(
            "INSERT INTO events (step, task, state, robot, blocked) VALUES ($1, $2, $3, $4, $5)",
            events.Select(change =>
                new object?[] { change.Step, change.Task, ServerJson.Name(change.State), change.Robot, change.Blocked }));
        _database.Run("DELETE FROM events WHERE sequence <= (SELECT max(sequence) FROM events) - $1", ServerLimits.EventsKept);
    }

    private T? Fact<T>(string name) => _database
        .Query("SELECT json FROM facts WHERE name = $1", row => ServerJson.Read<T>(row.GetString(0)), name).SingleOrDefault();

    private void SetFact<T>(string name, T value) =>
        _database.Run("INSERT OR REPLACE INTO facts VALUES ($1, $2)", name, ServerJson.Write(value));
}
