using Aisleway.Common;
using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Some rows, and the serial number of the last.</summary>
internal sealed record Page<T>(List<T> Rows, long Last);

/// <summary>A condition on rows, in which ? stands for the value. One without a value is left out.</summary>
internal readonly record struct Filter(string Condition, object? Value)
{
    public static Filter Is(string column, object? value) => new($"{column} = ?", value);

    public static Filter If(bool isWanted, string condition) => new($"{condition} AND ?", isWanted ? true : null);

    /// <summary>For a text that has another in it, in any letter case.</summary>
    public static Filter Holds(string text, string? part) =>
        new($"{StoreReader.Holds}({text}, ?)", UnicodeForms.Composed(part?.Trim()));
}

/// <summary>The reads of tasks, orders, receipts or stock.</summary>
/// <param name="Reader">The data folder.</param>
/// <param name="Kind">What a row is called.</param>
/// <param name="Statement">The statement up to its condition. Its last column is the serial number.</param>
/// <param name="Read">Makes something of a row.</param>
internal sealed record StoredTable<T>(StoreReader Reader, string Kind, string Statement, Func<SqliteDataReader, T> Read)
{
    public bool IsNewestFirst { get; init; }

    public T? Find(string id) => Select("WHERE id = $1", id).SingleOrDefault();

    public T Get(string id) => Find(id) ?? throw RefusalException.NoSuch(Kind, id);

    public List<T> Find(IEnumerable<string> ids) => Select("WHERE id IN (SELECT value FROM json_each($1))", ServerJson.Write(ids));

    public List<T> Select(string clauses, params object?[] values) => Reader.Query($"{Statement} {clauses}", Read, values);

    /// <summary>The rows in some states, or in any if none is given.</summary>
    public Page<T> List(Enum[] states, long after = 0, int limit = int.MaxValue, params Filter[] filters)
    {
        // A condition that allowed for a missing filter would keep SQLite from using its index.
        var given = Array.FindAll(filters, filter => filter.Value is not null);
        string matches = string.Concat(given.Select((filter, index) => $" AND {filter.Condition.Replace("?", $"${index + 3}")}"));
        var names = states.Select(state => $"'{ServerJson.Name(state)}'");
        if (states.Length > 0) matches += $" AND state IN ({string.Join(',', names)})";
        var (comparison, direction) = IsNewestFirst ? ("<", "DESC") : (">", "ASC");
        var rows = Reader.Query(
            $"{Statement} WHERE serial {comparison} $1{matches} ORDER BY serial {direction} LIMIT $2",
            row => (Item: Read(row), Serial: row.GetInt64(row.FieldCount - 1)),
            [IsNewestFirst && after == 0 ? long.MaxValue : after, limit, .. given.Select(filter => filter.Value)]);
        return new(rows.ConvertAll(row => row.Item), rows.LastOrDefault().Serial);
    }
}
