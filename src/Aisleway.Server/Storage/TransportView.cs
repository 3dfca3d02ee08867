using System.Text.Json.Serialization;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>A task on a site, as it is on disk.</summary>
/// <param name="Id">Its name.</param>
/// <param name="From">The station or node at which its load is lifted.</param>
/// <param name="To">The one at which it is put down.</param>
/// <param name="State">How far it has got: waiting, fetching, delivering, done or cancelled.</param>
/// <param name="Priority">Smaller goes first, and null last.</param>
/// <param name="Robot">The id of the robot that has it, or had it at its end.</param>
/// <param name="Release">The second before which the fleet does not see it.</param>
/// <param name="ReleasedAt">The second at which it joined the queue.</param>
/// <param name="ClosedAt">The second at which it was done or cancelled.</param>
/// <param name="Blocked">What makes it impossible for now, if anything does.</param>
internal sealed record TransportView(
    string Id, string From, string To, TaskState State, int? Priority, string? Robot, int Release, double? ReleasedAt,
    double? ClosedAt, string? Blocked) : IStoredTask
{
    public const string Select = "SELECT id, from_place, to_place, state, priority, robot, release, released_at, closed_at, "
        + "blocked, serial, first_priority FROM transports";

    [JsonIgnore]
    public long Serial { get; init; }

    /// <summary>The task as it was first sent.</summary>
    [JsonIgnore]
    public TransportTask Request { get; init; } = null!;

    public static TransportView Read(SqliteDataReader row)
    {
        var request = new TransportTask(row.GetString(0), row.GetString(1), row.GetString(2))
        {
            Release = row.GetInt32(6),
            Priority = row.OptionalInt(11),
        };
        return new(
            request.Id, request.From, request.To, StoreReader.StateIn(row), row.OptionalInt(4), row.OptionalText(5),
            request.Release, row.OptionalReal(7), row.OptionalReal(8), row.OptionalText(9))
        {
            Serial = row.GetInt64(10),
            Request = request,
        };
    }
}
