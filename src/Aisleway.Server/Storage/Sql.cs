using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Short ways to run a statement. Its parameters are $1, $2 and so on.</summary>
internal static class Sql
{
    public static void Run(this SqliteConnection database, string sql, params object?[] values) => database.RunEach(sql, [values]);

    public static void RunEach(this SqliteConnection database, string sql, IEnumerable<object?[]> rows)
    {
        using var command = Command(database, sql);
        foreach (object?[] values in rows) command.With(values).ExecuteNonQuery();
    }

    public static long Number(this SqliteConnection database, string sql, params object?[] values) =>
        database.Query(sql, row => row.GetInt64(0), values)[0];

    public static List<T> Query<T>(
        this SqliteConnection database, string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var command = Command(database, sql);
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

    public static int? OptionalInt(this SqliteDataReader row, int column) => row.IsDBNull(column) ? null : row.GetInt32(column);

    public static double? OptionalReal(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetDouble(column);

    public static string? OptionalText(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    public static Cell? OptionalCell(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : new(row.GetInt32(column), row.GetInt32(column + 1));

    private static SqliteCommand Command(SqliteConnection database, string sql) => new(sql, database);

    private static SqliteCommand With(this SqliteCommand command, object?[] values)
    {
        command.Parameters.Clear();
        foreach (var (index, value) in values.Index()) command.Parameters.AddWithValue($"${index + 1}", value ?? DBNull.Value);
        return command;
    }
}
