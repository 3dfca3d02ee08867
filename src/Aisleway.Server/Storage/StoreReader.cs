using Aisleway.Model;
using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Every read of a data folder, from any thread. It sees only what is on disk, and never holds a write up.</summary>
internal sealed class StoreReader(string path) : IDisposable
{
    private const string SelectTasks = "SELECT id, state, priority, station, robot, released_at, closed_at, blocked, release, "
        + "first_priority, shelf, named_station, pick_time, from_place, to_place, serial FROM tasks";

    private const string SelectOrders =
        "SELECT id, state, station, lines, priority, release, due, released_at, closed_at, is_known, serial FROM orders";

    private readonly string _source =
        new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly }.ToString();

    public StoredTable<TaskView> Tasks => new(this, "task", SelectTasks, ReadTask);

    public StoredTable<StoredOrder> Orders => new(this, "order", SelectOrders, ReadOrder);

    public StoredTable<ReceiptView> Receipts => new(
        this, "receipt", "SELECT id, state, sku, units, stowed, release, serial FROM receipts",
        row => new(
            row.GetString(0), row.State<ReceiptState>(1), row.GetString(2), row.GetInt32(3), row.GetInt32(4), row.GetDouble(5)));

    public StoredTable<StockView> Stock => new(
        this, "stock", "SELECT shelf, sku, units, face, serial FROM stock",
        row => new(row.GetString(1), row.GetInt32(2)) { Shelf = row.OptionalCell(0), Face = row.OptionalFace(3) });

    public List<TaskView> OpenTasks() => Tasks.Select("WHERE is_open ORDER BY released_at IS NULL, released_at, serial");

    /// <summary>The waiting tasks, in the order in which they are served.</summary>
    public List<TaskView> Queue(int offset, int limit) => Tasks.Select(
        "INDEXED BY queue WHERE state = 'waiting' ORDER BY priority IS NULL, priority, serial LIMIT $1 OFFSET $2", limit, offset);

    public StockEntry[] AllStock() => [.. Stock.List([]).Rows.Select(entry => entry.ToEntry())];

    /// <summary>Only a confirmed pick is found here.</summary>
    public PickView? FindPick(string id) => Query(
        "SELECT station, shelf, order_id, sku, units, taken, face FROM picks WHERE id = $1",
        row => new PickView(
            id, row.OptionalCell(0)!.Value, row.OptionalCell(1)!.Value, row.GetString(2), row.GetString(3), row.GetInt32(4),
            row.GetInt32(5))
        {
            Face = row.OptionalFace(6),
        },
        id).SingleOrDefault();

    public List<TaskEvent> Events(long after) => Query(
        "SELECT * FROM events WHERE sequence > $1 ORDER BY sequence LIMIT $2",
        row => new TaskEvent(
            row.GetInt64(0), row.GetInt32(1), row.GetString(2), row.State<TaskState>(3), row.Optional<string>(4),
            row.Optional<string>(5)),
        after, ServerLimits.Page);

    public long LastEvent() => Query("SELECT coalesce(max(sequence), 0) FROM events", row => row.GetInt64(0))[0];

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var database = new SqliteConnection(_source);
        database.Open();
        return database.Query(sql, read, values);
    }

    public void Dispose()
    {
        using var database = new SqliteConnection(_source);
        SqliteConnection.ClearPool(database);
    }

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
        Priority: row.Optional<int?>(4), Release: row.GetDouble(5), Due: row.Optional<double?>(6), ReleasedAt: row.GetDouble(7),
        ClosedAt: row.Optional<double?>(8))
    {
        IsKnown = row.GetBoolean(9),
    };
}
