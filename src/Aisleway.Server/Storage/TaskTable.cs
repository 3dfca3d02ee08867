using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>What the queue needs of a stored task, of whichever kind.</summary>
internal interface IStoredTask
{
    string Id { get; }

    TaskState State { get; }

    int? Priority { get; }
}

internal interface ITaskTable<out TTask>
    where TTask : IStoredTask
{
    TTask? Find(string id);

    /// <summary>The waiting tasks, in the order in which they are served.</summary>
    IReadOnlyList<TTask> Queue(int offset, int limit);
}

/// <summary>The reads that a warehouse's tasks and a site's have in common.</summary>
/// <param name="reader">The data folder.</param>
/// <param name="select">The statement up to its condition.</param>
/// <param name="queueIndex">The index of the waiting tasks.</param>
/// <param name="read">Makes a task of a row.</param>
internal sealed class TaskTable<TTask>(StoreReader reader, string select, string queueIndex, Func<SqliteDataReader, TTask> read)
    : ITaskTable<TTask>
    where TTask : IStoredTask
{
    public TTask? Find(string id) => Where("id = $1", id).SingleOrDefault();

    public List<TTask> Find(IEnumerable<string> ids) => Where("id IN (SELECT value FROM json_each($1))", ServerJson.Write(ids));

    public List<TTask> Open() => Where("is_open ORDER BY released_at IS NULL, released_at, serial");

    public IReadOnlyList<TTask> Queue(int offset, int limit) => reader.Query(
        $"{select} INDEXED BY {queueIndex} WHERE state = 'waiting' ORDER BY priority IS NULL, priority, serial LIMIT $1 OFFSET $2",
        read, limit, offset);

    /// <summary>Oldest first. Each filter is a column, and the value that it must have unless that is null.</summary>
    public List<TTask> List(TaskState[] states, long after, int limit, params (string Column, object? Value)[] filters)
    {
        string matches =
            string.Concat(filters.Select((filter, index) => $" AND (${index + 3} IS NULL OR {filter.Column} = ${index + 3})"));
        return Where(
            $"{StoreReader.OfStates(states)} serial > $1{matches} ORDER BY serial LIMIT $2",
            [after, limit, .. filters.Select(filter => filter.Value)]);
    }

    private List<TTask> Where(string condition, params object?[] values) =>
        reader.Query($"{select} WHERE {condition}", read, values);
}
