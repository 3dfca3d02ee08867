using System.Text.Json.Serialization;
using Aisleway.Server.Common;

namespace Aisleway.Server.Storage;

internal enum ChangeType
{
    OrderAdded,
    OrderChanged,
    Picked,
    OrderEnded,
    ReceiptAdded,
    Stowed,
    ReceiptEnded,
    StockChanged,
    StockHeld,
    PickWithdrawn,
}

/// <summary>Something that a host's books must follow. It is stored as JSON, so names and meanings must stay.</summary>
/// <param name="Type">What happened.</param>
[OmitsNulls]
internal sealed record Change(ChangeType Type) : ShelfKeys
{
    /// <summary>Counts up by one, across restarts too.</summary>
    [JsonPropertyOrder(-1)]
    public long? Number { get; init; }

    /// <summary>When it happened, on the wall clock.</summary>
    public DateTimeOffset Time { get; init; } = DateTimeOffset.UtcNow;

    /// <summary>The order's id.</summary>
    public string? Order { get; init; }

    /// <summary>The id of the order's line, if it has one.</summary>
    public string? Line { get; init; }

    /// <summary>The receipt's id.</summary>
    public string? Receipt { get; init; }

    /// <summary>The id of the pick or stow, where those are confirmed.</summary>
    public string? Pick { get; init; }

    /// <summary>The article.</summary>
    public string? Sku { get; init; }

    /// <summary>The side of the shelf, where faces count.</summary>
    public char? Face { get; init; }

    /// <summary>Those picked, stowed or held; after a count, those that are there.</summary>
    public int? Units { get; init; }

    /// <summary>By how much the shelf's stock has changed.</summary>
    public int? Difference { get; init; }

    /// <summary>Where it happened.</summary>
    public Cell? Station { get; init; }

    /// <summary>How the order or receipt has ended.</summary>
    public string? State { get; init; }

    /// <summary>The lines of an order that has ended, with their units picked and missing.</summary>
    public LineView[]? Lines { get; init; }
}
