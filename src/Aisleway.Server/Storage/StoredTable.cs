using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Rows, oldest first, and the serial number of the last.</summary>
internal sealed record Page<T>(List<T> Rows, long Last);

/// <summary>The reads of tasks, orders, receipts or stock.</summary>
/// <param name="reader">The data folder.</param>
/// <param name="kind">What a row is called.</param>
/// <param name="select">The statement up to its condition. Its last column is the serial number.</param>
/// <param name="read">Makes something of a row.</param>
internal sealed class StoredTable<T>(StoreReader reader, string kind, string select, Func<SqliteDataReader, T> read)
{
    public T? Find(string id) => Select("WHERE id = $1", id).SingleOrDefault();

    public T Get(string id) => Find(id) ?? throw RefusalException.NoSuch(kind, id);

    public List<T> Find(IEnumerable<string> ids) => Select("WHERE id IN (SELECT value FROM json_each($1))", ServerJson.Write(ids));

    public List<T> Select(string clauses, params object?[] values) => reader.Query($"{select} {clauses}", read, values);

    /// <summary>The rows in some states, or in any if none is given. A filter whose value is null is left out.</summary>
    public Page<T> List(Enum[] states, long after = 0, int limit = int.MaxValue, params (string Column, object? Value)[] filters)
    {
        // A condition that allowed for a missing filter would keep SQLite from using its index.
        var given = Array.FindAll(filters, filter => filter.Value is not null);
        string matches = string.Concat(given.Select((filter, index) => $" AND {filter.Column} = ${index + 3}"));
        var names = states.Select(state => $"'{ServerJson.Name(state)}'");
        if (states.Length > 0) matches += $" AND state IN ({string.Join(',', names)})";
        var rows = reader.Query(
            $"{select} WHERE serial > $1{matches} ORDER BY serial LIMIT $2",
            row => (Item: read(row), Serial: row.GetInt64(row.FieldCount - 1)),
            [after, limit, .. given.Select(filter => filter.Value)]);
        return new(rows.ConvertAll(row => row.Item), rows.LastOrDefault().Serial);
    }
}
