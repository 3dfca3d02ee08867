using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>
/// A copy of a data folder as it was at one moment, which a server may be using. It is written under another name, checked, and
/// only then moved to its place, so a folder with the target's name is always whole.
/// </summary>
internal sealed record Backup(string Folder, long Tasks, long Orders, long Bytes)
{
    private const string DraftFile = "unfinished";
    private const string Wanted = "give the folder that serve was given as --data";

    /// <summary>Copies a data folder to a new one. To SQLite, a limit on the copy's pages is a full disk.</summary>
    /// <exception cref="InputException">The folder cannot be read, or the target written. Then nothing is left.</exception>
    public static Backup Take(string folder, string target, int mostPages = int.MaxValue)
    {
        using var source = OpenSnapshot(folder);
        string place = Path.TrimEndingDirectorySeparator(Path.GetFullPath(target));
        if (Path.Exists(place))
            throw new InputException("this exists already, and a backup never overwrites; give a new name", target);
        if (!Directory.Exists(Path.GetDirectoryName(place)))
            throw new InputException("the backup cannot be written: the folder that is to hold it does not exist", target);
        string draft = $"{place}.{Path.GetRandomFileName()[..8]}.part";
        try
        {
            Directory.CreateDirectory(draft);
            var (tasks, orders) = Copy(source, Path.Combine(draft, DraftFile), mostPages, folder);
            File.Move(Path.Combine(draft, DraftFile), Path.Combine(draft, Store.DatabaseFile));
            Directory.Move(draft, place);
            return new(place, tasks, orders, new FileInfo(Path.Combine(place, Store.DatabaseFile)).Length);
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw error switch
            {
                SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CORRUPT } => Damaged(error.Message, folder),
                SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL } =>
                    new InputException($"the disk is full, so there is no backup; it needs {SizeOf(source):N0} bytes", target),
                UnauthorizedAccessException => new InputException("the backup cannot be written: permission is denied", target),
                _ => new InputException($"the backup cannot be written: {error.Message}", target),
            };
        }
        finally
        {
            if (Directory.Exists(draft)) Directory.Delete(draft, recursive: true);
        }
    }

    /// <summary>A connection within one read transaction, which sees no later write and holds none up.</summary>
    private static SqliteConnection OpenSnapshot(string folder)
    {
        if (!Directory.Exists(folder))
            throw new InputException($"{(File.Exists(folder) ? "this is a file" : "there is no such folder")}; {Wanted}", folder);
        string path = Path.GetFullPath(Path.Combine(folder, Store.DatabaseFile));
        if (!File.Exists(path)) throw new InputException($"no {Store.DatabaseFile} can be found in this folder; {Wanted}", folder);
        var source = Connection(path, SqliteOpenMode.ReadOnly);
        try
        {
            source.Open();
            source.Run("BEGIN");
            if (Schema.VersionOf(source, Schema.Migrations, folder) > 0) return source;
            throw new InputException("the database in this folder is empty", folder);
        }
        catch (Exception error) when (error is SqliteException or InputException)
        {
            source.Dispose();
            throw error as InputException ?? new($"the database in this folder cannot be opened: {error.Message}", folder);
        }
    }

    private static (long Tasks, long Orders) Copy(SqliteConnection source, string path, int mostPages, string folder)
    {
        using var copy = Connection(path, SqliteOpenMode.ReadWriteCreate);
        copy.Open();
        copy.Run($"PRAGMA synchronous = FULL; PRAGMA max_page_count = {mostPages}");
        // This takes all pages in one step. In several, each write of the server's could start the copy again.
        source.BackupDatabase(copy);
        // Without a write-ahead log, the copy is one file that can be read on a read-only disk.
        copy.Run("PRAGMA journal_mode = DELETE");
        string finding = copy.Query("PRAGMA integrity_check(1)", row => row.GetString(0))[0];
        if (finding != "ok") throw Damaged(finding.ReplaceLineEndings(" "), folder);
        // Which tables there are depends on the folder's version.
        var tables = copy.Query("SELECT name FROM sqlite_schema", row => row.GetString(0));
        long Rows(string table) => tables.Contains(table) ? copy.Number($"SELECT count(*) FROM {table}") : 0;
        return (Rows("tasks") + Rows("transports"), Rows("orders"));
    }

    private static SqliteConnection Connection(string path, SqliteOpenMode mode) =>
        new(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());

    private static long SizeOf(SqliteConnection database) =>
        database.Number("PRAGMA page_count") * database.Number("PRAGMA page_size");

    private static InputException Damaged(string finding, string folder) =>
        new($"the database in this folder is damaged, so there is no backup: {finding}", folder);
}
