using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>The database's tables. A released migration never changes; a change of schema is a new one at the end.</summary>
internal static class Schema
{
    /// <summary>
    /// Begins the changes with all the stock, so that books can be kept from them alone. It is part of a migration.
    /// </summary>
    public const string OpeningStock = """
        INSERT INTO changes (json) SELECT json_patch(
            json_object('type', 'stockChanged', 'time', strftime('%Y-%m-%dT%H:%M:%fZ'), 'sku', sku, 'face', nullif(face, ''),
                'units', units, 'difference', units),
            iif(json_type(shelf) = 'object', shelf, json_object('location', shelf ->> '$')))
        FROM stock ORDER BY serial
        """;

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
        // A place becomes one column, which can hold a node's name. Transports join the tasks, and a site's facts a layout's.
        // A face is '' where none counts, as rows with a null would never be alike.
        """
        ALTER TABLE tasks RENAME TO old_tasks;
        CREATE TABLE tasks (
            serial INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, shelf TEXT, named_station TEXT, pick_time REAL,
            from_place TEXT, to_place TEXT, release REAL NOT NULL, first_priority INTEGER, priority INTEGER, state TEXT NOT NULL,
            is_open INTEGER NOT NULL, robot TEXT, station TEXT, released_at REAL, closed_at REAL, blocked TEXT);
        INSERT INTO tasks SELECT
            serial, id, json_object('x', x, 'y', y), iif(named_x IS NULL, NULL, json_object('x', named_x, 'y', named_y)), pick_time,
            NULL, NULL, release, first_priority, priority, state, is_open, robot,
            iif(station_x IS NULL, NULL, json_object('x', station_x, 'y', station_y)), released_at, closed_at, blocked
            FROM old_tasks;
        -- A robot that was putting a load down could have its next transport already.
        UPDATE transports SET state = 'waiting', robot = NULL
            WHERE state = 'fetching' AND robot IN (SELECT robot FROM transports WHERE state = 'delivering');
        INSERT INTO tasks SELECT
            serial, id, NULL, NULL, NULL, from_place, to_place, release, first_priority, priority, state, is_open, robot, NULL,
            released_at, closed_at, blocked FROM transports;
        DROP TABLE old_tasks; DROP TABLE transports;
        CREATE INDEX tasks_by_state ON tasks (state, serial);
        CREATE INDEX queue ON tasks (priority IS NULL, priority, serial) WHERE state = 'waiting';

        ALTER TABLE orders ADD COLUMN station TEXT;
        UPDATE orders SET station = json_object('x', station_x, 'y', station_y) WHERE station_x IS NOT NULL;
        ALTER TABLE orders DROP COLUMN station_x; ALTER TABLE orders DROP COLUMN station_y;
        ALTER TABLE stock RENAME TO old_stock;
        CREATE TABLE stock (
            serial INTEGER PRIMARY KEY AUTOINCREMENT, shelf TEXT NOT NULL, sku TEXT NOT NULL, units INTEGER NOT NULL,
            face TEXT NOT NULL, UNIQUE (shelf, sku, face));
        INSERT INTO stock SELECT serial, json_object('x', x, 'y', y), sku, units, '' FROM old_stock;
        ALTER TABLE picks RENAME TO old_picks;
        CREATE TABLE picks (
            id TEXT PRIMARY KEY, station TEXT NOT NULL, shelf TEXT NOT NULL, order_id TEXT NOT NULL, sku TEXT NOT NULL,
            units INTEGER NOT NULL, taken INTEGER NOT NULL, face TEXT NOT NULL);
        INSERT INTO picks SELECT
            id, json_object('x', station_x, 'y', station_y), json_object('x', x, 'y', y), order_id, sku, units, taken, ''
            FROM old_picks;
        DROP TABLE old_stock; DROP TABLE old_picks;
        CREATE INDEX stock_by_sku ON stock (sku);

        -- The site's list of nodes is made of those that its checkpoint names: the robots', and then the closed ones.
        WITH saved AS (SELECT json FROM facts WHERE name = 'roadmapCheckpoint'),
            robots AS (SELECT key, value FROM saved, json_each(saved.json, '$.robots')),
            closed AS (SELECT key + (SELECT count(*) FROM robots) AS key, value FROM saved, json_each(saved.json, '$.closed')),
            nodes AS (SELECT value ->> 'node' AS id FROM robots UNION ALL SELECT value FROM closed)
        INSERT INTO facts
        SELECT 'site', json_object(
            'robots', (SELECT json_group_array(json_object('id', value ->> 'id', 'start', value ->> 'node')) FROM robots),
            'options', json_set(json_remove(json -> 'options', '$.radius'), '$.robotRadius', json -> '$.options.radius'),
            'site', json_remove(json, '$.options'), 'nodes', (SELECT json_group_array(id) FROM nodes))
            FROM facts WHERE name = 'roadmap'
        UNION ALL SELECT 'checkpoint', json_object('fleet', json_object(
            'step', json -> 'step', 'userStep', json -> 'userStep', 'seconds', json -> 'seconds', 'unreported', json_array(),
            'poses', (SELECT json_group_array(4 * key) FROM robots), 'closed', (SELECT json_group_array(key) FROM closed),
            'headings', (SELECT json_group_array(value -> 'heading') FROM robots),
            'charges', (SELECT json_group_array(value -> 'charge') FROM robots), 'capacity', 1,
            'downUntil', (SELECT json_group_object('' || key, value -> 'downUntil') FROM robots WHERE value ->> 'downUntil'),
            'timedPicks', json -> '$.totals.done', 'totals', json_object(
                'done', json -> '$.totals.done', 'cancelled', json -> '$.totals.cancelled', 'distance', json -> '$.totals.metres',
                'timedTasks', json -> '$.totals.done', 'taskTime', json -> '$.totals.taskSeconds')))
            FROM saved;
        DELETE FROM facts WHERE name IN ('roadmap', 'roadmapCheckpoint');
        """,

        // An event may now stand for a change, so that one stream has both. A confirmed stow has its receipt in order_id.
        $"""
        CREATE TABLE changes (number INTEGER PRIMARY KEY, json TEXT NOT NULL);
        ALTER TABLE events ADD COLUMN change INTEGER;
        ALTER TABLE stock ADD COLUMN held INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE orders ADD COLUMN lacks TEXT;
        ALTER TABLE picks ADD COLUMN is_stow INTEGER NOT NULL DEFAULT 0;
        CREATE INDEX held_stock ON stock (serial) WHERE held > 0;
        {OpeningStock};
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
