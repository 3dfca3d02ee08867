using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Simulation;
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
            WasPaused = Fact<bool>(PausedKey);
        }
        catch (Exception error) when (error is SqliteException or System.Text.Json.JsonException or InputException)
        {
            Dispose();
            throw error as InputException ?? new($"the database in this folder cannot be opened: {error.Message}", folder);
        }
    }

    public StoreReader Reader { get; }

    /// <summary>What the folder held when it was opened; null if it was new.</summary>
    public StoredSetup? Setup { get; }

    public Checkpoint? Checkpoint { get; }

    public bool WasPaused { get; }

    /// <summary>Starts on a floor. Tasks still open on another are cancelled in the same transaction.</summary>
    public void Begin(
        StoredSetup setup, FleetState state, IEnumerable<ITask> tasks, int lastStep, OrderChanges? orders) => Write(() =>
    {
        _database.Run(
            "INSERT INTO events (step, task, state) SELECT $1, id, 'cancelled' FROM tasks WHERE is_open AND state != 'cancelled'",
            lastStep);
        _database.Run("UPDATE tasks SET state = 'cancelled', is_open = 0, closed_at = $1 WHERE is_open", lastStep);
        SetFact(SetupKey, setup);
        SetFact(CheckpointKey, new Checkpoint(state, TraceLength: null));
        Insert(tasks);
        if (orders is null) return;
        _database.Apply(orders with { Log = [] });
        _database.Run(Schema.OpeningStock);
        _database.Log(orders.Log);
    });

    /// <summary>The state goes with it, as an edited site may number its nodes in another way.</summary>
    public void UpdateSetup(StoredSetup setup, FleetState state) => Write(() =>
    {
        SetFact(SetupKey, setup);
        SetFact(CheckpointKey, Checkpoint! with { Fleet = state });
    });

    public void SetPaused(bool isPaused) => Write(() => SetFact(PausedKey, isPaused));

    public void Add(IEnumerable<ITask> tasks) => Write(() => Insert(tasks));

    public void Save(
        Checkpoint checkpoint, IEnumerable<TaskView> changed, IEnumerable<TaskEvent> events, OrderChanges? orders) => Write(() =>
    {
        SetFact(CheckpointKey, checkpoint);
        if (orders is not null) _database.Apply(orders);
        _database.RunEach(
            "UPDATE tasks SET state = $2, priority = $3, robot = $4, station = $5, released_at = coalesce(released_at, $6), "
            + "closed_at = $7, blocked = $8, is_open = $7 IS NULL WHERE id = $1",
            changed,
            task => [task.Id, task.State, task.Priority, task.Robot, task.Station, task.ReleasedAt, task.ClosedAt, task.Blocked]);
        _database.RunEach(
            "INSERT INTO events (step, task, state, robot, blocked) VALUES ($1, $2, $3, $4, $5)",
            events, change => [change.Step, change.Task, change.State, change.Robot, change.Blocked]);
        _database.Run("DELETE FROM events WHERE sequence <= (SELECT max(sequence) FROM events) - $1", ServerLimits.EventsKept);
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

    private void Insert(IEnumerable<ITask> tasks) => _database.RunEach(
        "INSERT INTO tasks (id, release, first_priority, priority, state, is_open, shelf, named_station, pick_time, from_place, "
        + "to_place) VALUES ($1, $2, $3, $3, 'waiting', 1, $4, $5, $6, $7, $8)",
        tasks.Select(task => (Task: task, Pick: task as PickTask, Transport: task as TransportTask)),
        row =>
        [
            row.Task.Id, row.Task.Release, row.Task.Priority, row.Pick?.Shelf, row.Pick?.Station, row.Pick?.PickTime,
            row.Transport?.From, row.Transport?.To,
        ]);

    private T? Fact<T>(string name) => _database
        .Query("SELECT json FROM facts WHERE name = $1", row => ServerJson.Read<T>(row.GetString(0)), name).SingleOrDefault();

    private void SetFact<T>(string name, T value) =>
        _database.Run("INSERT OR REPLACE INTO facts VALUES ($1, $2)", name, ServerJson.Write(value));
}
