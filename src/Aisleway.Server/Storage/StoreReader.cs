using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Every read of a data folder, from any thread. It sees only what is on disk, and never holds a write up.</summary>
internal sealed class StoreReader(string path) : IDisposable
{
    private const string Select = "SELECT id, x, y, state, priority, station_x, station_y, robot, released_at, closed_at, "
        + "serial, named_x, named_y, release, first_priority, pick_time, blocked FROM tasks";

    private readonly string _source =
        new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly }.ToString();

    public TaskTable<TaskView> Tasks => new(this, Select, queueIndex: "queue", ReadTask);

    public TaskTable<TransportView> Transports =>
        new(this, TransportView.Select, queueIndex: "transport_queue", TransportView.Read);

    public List<TaskEvent> Events(long after) => Query(
        "SELECT * FROM events WHERE sequence > $1 ORDER BY sequence LIMIT $2",
        row => new TaskEvent(
            row.GetInt64(0), row.GetInt32(1), row.GetString(2), StateIn(row), row.OptionalText(4), row.OptionalText(5)),
        after, ServerLimits.Page);

    public long LastEvent() => Query("SELECT coalesce(max(sequence), 0) FROM events", row => row.GetInt64(0))[0];

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var database = new SqliteConnection(_source);
        database.Open();
        return database.Query(sql, read, values);
    }

    /// <summary>The start of a condition that allows these states, or any if there are none.</summary>
    public static string OfStates<TState>(TState[] states)
        where TState : struct, Enum =>
        states.Length == 0 ? "" : $"state IN ({string.Join(',', states.Select(state => $"'{ServerJson.Name(state)}'"))}) AND";

    public static TaskState StateIn(SqliteDataReader row) => Enum.Parse<TaskState>((string)row["state"], ignoreCase: true);

    public void Dispose()
    {
        using var database = new SqliteConnection(_source);
        SqliteConnection.ClearPool(database);
    }

    private static TaskView ReadTask(SqliteDataReader row)
    {
        var request = new PickTask(row.GetString(0), row.OptionalCell(1)!.Value)
        {
            Station = row.OptionalCell(11),
            Release = row.GetInt32(13),
            Priority = row.OptionalInt(14),
            PickTime = row.OptionalInt(15),
        };
        return new(
            request.Id, request.Shelf.X, request.Shelf.Y, StateIn(row),
            Priority: row.OptionalInt(4),
            Station: row.OptionalCell(5) ?? request.Station,
            Robot: row.OptionalText(7),
            ReleasedAt: row.OptionalInt(8),
            ClosedAt: row.OptionalInt(9),
            Blocked: row.OptionalText(16))
        {
            Serial = row.GetInt64(10),
            Request = request,
        };
    }
}
