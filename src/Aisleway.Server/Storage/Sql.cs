using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Short ways to run a statement. Its parameters are $1, $2 and so on. A cell is stored as its JSON.</summary>
internal static class Sql
{
    public static void Run(this SqliteConnection database, string sql, params object?[] values) =>
        database.RunEach(sql, [values], row => row);

    public static void RunEach<T>(this SqliteConnection database, string sql, IEnumerable<T> rows, Func<T, object?[]> valuesOf)
    {
        using var command = new SqliteCommand(sql, database);
        foreach (var row in rows) command.With(valuesOf(row)).ExecuteNonQuery();
    }

    public static long Number(this SqliteConnection database, string sql, params object?[] values) =>
        database.Query(sql, row => row.GetInt64(0), values)[0];

    public static List<T> Query<T>(
        this SqliteConnection database, string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var command = new SqliteCommand(sql, database);
        using var reader = command.With(values).ExecuteReader();
        List<T> rows = [];
        while (reader.Read()) rows.Add(read(reader));
        return rows;
    }

    public static void InTransaction(this SqliteConnection database, Action write)
    {
        database.Run("BEGIN IMMEDIATE");
        try
        {
            write();
            database.Run("COMMIT");
        }
        finally
        {
            // On a full disk SQLite may have rolled back already.
            if (SQLitePCL.raw.sqlite3_get_autocommit(database.Handle) == 0) database.Run("ROLLBACK");
        }
    }

    public static T? Optional<T>(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? default : row.GetFieldValue<T>(column);

    public static Cell? OptionalCell(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : ServerJson.Read<Cell>(row.GetString(column));

    public static WorkTime? OptionalTime(this SqliteDataReader row, int column) =>
        row.GetValue(column) is string date ? WorkTime.Parse(date) : WorkTime.Of(row.Optional<double?>(column), date: null);

    public static char? OptionalFace(this SqliteDataReader row, int column) => row.GetString(column) is [var face] ? face : null;

    public static TState State<TState>(this SqliteDataReader row, int column)
        where TState : struct, Enum => Enum.Parse<TState>(row.GetString(column), ignoreCase: true);

    private static SqliteCommand With(this SqliteCommand command, object?[] values)
    {
        command.Parameters.Clear();
        foreach (var (index, value) in values.Index()) command.Parameters.AddWithValue($"${index + 1}", Stored(value));
        return command;
    }

    private static object Stored(object? value) => value switch
    {
        Cell cell => ServerJson.Write(cell),
        WorkTime time => (object?)time.Date?.ToString("O") ?? time.Step!,
        Enum state => ServerJson.Name(state),
        _ => value ?? DBNull.Value,
    };
}
