using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>The database's tables. A released migration never changes; a change of schema is a new one at the end.</summary>
internal static class Schema
{
    private const int ApplicationId = 0x4149534C;

    public static readonly string[] Migrations =
    [
        """
        CREATE TABLE facts (name TEXT PRIMARY KEY, json TEXT NOT NULL);
        CREATE TABLE tasks (
            serial INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, x INTEGER NOT NULL, y INTEGER NOT NULL,
            named_x INTEGER, named_y INTEGER, release INTEGER NOT NULL, first_priority INTEGER,
            priority INTEGER, state TEXT NOT NULL, is_open INTEGER NOT NULL, robot TEXT, station_x INTEGER, station_y INTEGER,
            released_at INTEGER, closed_at INTEGER, pick_time INTEGER, blocked TEXT);
        CREATE INDEX tasks_by_state ON tasks (state, serial);
        CREATE INDEX queue ON tasks (priority IS NULL, priority, serial) WHERE state = 'waiting';
        CREATE TABLE events (
            sequence INTEGER PRIMARY KEY AUTOINCREMENT, step INTEGER NOT NULL, task TEXT NOT NULL, state TEXT NOT NULL, robot TEXT,
            blocked TEXT);
        """,
        """
        CREATE TABLE orders (
            serial INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, state TEXT NOT NULL, station_x INTEGER, station_y INTEGER,
            lines TEXT NOT NULL, priority INTEGER, release INTEGER NOT NULL, due INTEGER, released_at INTEGER NOT NULL,
            closed_at INTEGER, is_known INTEGER NOT NULL);
        CREATE INDEX orders_by_state ON orders (state, serial);
        CREATE TABLE receipts (
            serial INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, state TEXT NOT NULL, sku TEXT NOT NULL, units INTEGER NOT NULL,
            stowed INTEGER NOT NULL, release INTEGER NOT NULL);
        CREATE INDEX receipts_by_state ON receipts (state, serial);
        CREATE TABLE stock (
            serial INTEGER PRIMARY KEY AUTOINCREMENT, x INTEGER NOT NULL, y INTEGER NOT NULL, sku TEXT NOT NULL,
            units INTEGER NOT NULL, UNIQUE (x, y, sku));
        CREATE INDEX stock_by_sku ON stock (sku);
        CREATE TABLE picks (
            id TEXT PRIMARY KEY, station_x INTEGER NOT NULL, station_y INTEGER NOT NULL, x INTEGER NOT NULL, y INTEGER NOT NULL,
            order_id TEXT NOT NULL, sku TEXT NOT NULL, units INTEGER NOT NULL, taken INTEGER NOT NULL);
        """,
        """
        CREATE TABLE transports (
            serial INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, from_place TEXT NOT NULL, to_place TEXT NOT NULL,
            release INTEGER NOT NULL, first_priority INTEGER, priority INTEGER, state TEXT NOT NULL, is_open INTEGER NOT NULL,
            robot TEXT, released_at REAL, closed_at REAL, blocked TEXT);
        CREATE INDEX transports_by_state ON transports (state, serial);
        CREATE INDEX transport_queue ON transports (priority IS NULL, priority, serial) WHERE state = 'waiting';
        """,
    ];

    /// <summary>How many of some migrations a database has had.</summary>
    /// <exception cref="InputException">It is not ours, or it is newer.</exception>
    public static long VersionOf(SqliteConnection database, string[] migrations, string folder)
    {
        long version = database.Number("PRAGMA user_version");
        if (database.Number("PRAGMA application_id") != ApplicationId && database.Number("SELECT count(*) FROM sqlite_schema") > 0)
            throw new InputException("the database in this folder is not Aisleway's", folder);
        if (version > migrations.Length)
            throw new InputException(
                $"the folder was written by a newer Aisleway (schema {version}; this one reads up to {migrations.Length})", folder);
        return version;
    }

    /// <summary>Brings a database up to the last of some migrations, in one transaction.</summary>
    /// <exception cref="InputException">It is not ours, or it is newer. Then nothing has been written.</exception>
    public static void Migrate(SqliteConnection database, string[] migrations, string folder)
    {
        long version = VersionOf(database, migrations, folder);
        if (version == migrations.Length) return;
        database.InTransaction(() =>
        {
            foreach (string migration in migrations.Skip((int)version)) database.Run(migration);
            database.Run($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {migrations.Length}");
        });
    }
}
