using Aisleway.Model;
using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Every read of a data folder, from any thread. It sees only what is on disk, and never holds a write up.</summary>
internal sealed class StoreReader(string path) : IDisposable
{
    /// <summary>An SQL function: whether a text has another in it.</summary>
    public const string Holds = "holds_text";

    private const string SelectTasks = "SELECT id, state, priority, station, robot, released_at, closed_at, blocked, release, "
        + "first_priority, shelf, named_station, pick_time, from_place, to_place, serial FROM tasks";

    private const string SelectOrders =
        "SELECT id, state, station, lines, priority, release, due, released_at, closed_at, is_known, lacks, serial FROM orders";

    private readonly string _source =
        new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly }.ToString();

    public StoredTable<TaskView> Tasks => new(this, "task", SelectTasks, ReadTask);

    public StoredTable<StoredOrder> Orders => new(this, "order", SelectOrders, ReadOrder);

    public StoredTable<ReceiptView> Receipts => new(
        this, "receipt", "SELECT id, state, sku, units, stowed, release, serial FROM receipts",
        row => new(
            row.GetString(0), row.State<ReceiptState>(1), row.GetString(2), row.GetInt32(3), row.GetInt32(4),
            row.OptionalTime(5)!.Value));

    public StoredTable<StockView> Stock => new(
        this, "stock", "SELECT shelf, sku, units, face, held, serial FROM stock",
        row => new(row.GetString(1), row.GetInt32(2), row.GetInt32(4)) { Shelf = row.OptionalCell(0), Face = row.OptionalFace(3) });

    public List<TaskView> OpenTasks() => Tasks.Select("WHERE is_open ORDER BY released_at IS NULL, released_at, serial");

    /// <summary>The waiting tasks, in the order in which they are served.</summary>
    public List<TaskView> Queue(int offset, int limit) => Tasks.Select(
        "INDEXED BY queue WHERE state = 'waiting' ORDER BY priority IS NULL, priority, serial LIMIT $1 OFFSET $2", limit, offset);

    /// <summary>What orders may have, without what is held.</summary>
    public StockEntry[] FreeStock() =>
        [.. Stock.List([]).Rows.Where(row => row.Units > row.Held)
            .Select(row => row.ToEntry() with { Units = row.Units - row.Held })];

    public StockEntry[] HeldStock() => [.. Stock.Select("WHERE held > 0").Select(row => row.ToEntry() with { Units = row.Held })];

    /// <summary>Whether a task, order or receipt has this very id.</summary>
    public bool HasId(string id) => (Tasks.Find(id), Orders.Find(id), Receipts.Find(id)) is not (null, null, null);

    /// <summary>Only a confirmed pick is found here.</summary>
    public PickView? FindPick(string id) => Query(
        "SELECT station, shelf, order_id, sku, units, taken, face, is_stow FROM picks WHERE id = $1",
        row => new PickView(
            id, row.OptionalCell(0)!.Value, row.OptionalCell(1)!.Value, row.GetString(3), row.GetInt32(4), row.GetInt32(5))
        {
            Order = row.GetBoolean(7) ? null : row.GetString(2),
            Receipt = row.GetBoolean(7) ? row.GetString(2) : null,
            Face = row.OptionalFace(6),
        },
        id).SingleOrDefault();

    /// <summary>Each is a <see cref="TaskEvent"/> or a <see cref="Change"/>.</summary>
    public List<(long Sequence, object Happening)> Events(long after) => Query(
        "SELECT sequence, step, task, state, robot, blocked, number, json FROM events LEFT JOIN changes ON number = change "
        + "WHERE sequence > $1 ORDER BY sequence LIMIT $2",
        row => (row.GetInt64(0), row.IsDBNull(6) ? ReadEvent(row) : (object)ReadChange(row, first: 6)),
        after, ServerLimits.Page);

    public List<Change> Changes(long after, int limit) =>
        Query(
            "SELECT number, json FROM changes WHERE number > $1 ORDER BY number LIMIT $2", row => ReadChange(row, 0), after, limit);

    public long LastChange() => Query("SELECT coalesce(max(number), 0) FROM changes", row => row.GetInt64(0))[0];

    public long LastEvent() => Query("SELECT coalesce(max(sequence), 0) FROM events", row => row.GetInt64(0))[0];

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var database = new SqliteConnection(_source);
        database.Open();

        // SQLite's own functions know the cases of ASCII letters only.
        if (sql.Contains(Holds, StringComparison.Ordinal))
            database.CreateFunction(Holds, (string text, string part) => text.Contains(part, StringComparison.OrdinalIgnoreCase));
        return database.Query(sql, read, values);
    }

    public void Dispose()
    {
        using var database = new SqliteConnection(_source);
        SqliteConnection.ClearPool(database);
    }

    private static Change ReadChange(SqliteDataReader row, int first) =>
        ServerJson.Read<Change>(row.GetString(first + 1)) with { Number = row.GetInt64(first) };

    private static TaskEvent ReadEvent(SqliteDataReader row) => new(
        row.GetInt64(0), row.GetInt32(1), row.GetString(2), row.State<TaskState>(3), row.Optional<string>(4),
        row.Optional<string>(5));

    private static TaskView ReadTask(SqliteDataReader row)
    {
        var (id, release, priority) = (row.GetString(0), row.GetDouble(8), row.Optional<int?>(9));
        var (shelf, named, pickTime) = (row.OptionalCell(10), row.OptionalCell(11), row.Optional<double?>(12));
        ITask request = shelf is { } cell
            ? new PickTask(id, cell) { Release = release, Priority = priority, Station = named, PickTime = pickTime }
            : new TransportTask(id, row.GetString(13), row.GetString(14)) { Release = release, Priority = priority };
        return new(
            id, row.State<TaskState>(1), Priority: row.Optional<int?>(2), Station: row.OptionalCell(3) ?? named,
            Robot: row.Optional<string>(4), ReleasedAt: row.Optional<double?>(5), ClosedAt: row.Optional<double?>(6),
            Blocked: row.Optional<string>(7))
        {
            Shelf = shelf,
            Request = request,
        };
    }

    private static StoredOrder ReadOrder(SqliteDataReader row) => new(
        row.GetString(0), row.State<OrderState>(1), Station: row.OptionalCell(2), ServerJson.Read<LineView[]>(row.GetString(3)),
        Priority: row.Optional<int?>(4), Release: row.OptionalTime(5)!.Value, Due: row.OptionalTime(6),
        ReleasedAt: row.GetDouble(7), ClosedAt: row.Optional<double?>(8))
    {
        IsKnown = row.GetBoolean(9),
        Lacks = row.Optional<string>(10),
    };
}
