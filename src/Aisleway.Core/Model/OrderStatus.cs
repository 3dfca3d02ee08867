using System.Diagnostics.CodeAnalysis;

namespace Aisleway;

/// <summary>How far an order has got.</summary>
public enum OrderState
{
    /// <summary>It is not yet open at a station.</summary>
    Waiting,

    /// <summary>The shelves lack some of it, until goods come in.</summary>
    AwaitingGoods,

    /// <summary>It holds a slot at a station.</summary>
    Open,

    /// <summary>All of it is picked.</summary>
    Done,

    /// <summary>The stock could fill none of its lines.</summary>
    Unfillable,

    /// <summary>It was cancelled. Units already picked stay picked.</summary>
    Cancelled,

    /// <summary>Some of it is picked, and the rest is a <see cref="Shortage"/>.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is the trade's word, and no type's name.")]
    Short,
}

/// <summary>An order as it stands.</summary>
/// <param name="State">How far it has got.</param>
/// <param name="Station">Where it is or was open.</param>
/// <param name="Lines">One for each SKU and location.</param>
public sealed record OrderStatus(OrderState State, Cell? Station, IReadOnlyList<LineStatus> Lines);

/// <summary>A line of an order as it stands.</summary>
/// <param name="Line">What was wanted.</param>
/// <param name="Picked">The units taken so far.</param>
/// <param name="Missing">The units that will never be, for lack of stock.</param>
public sealed record LineStatus(OrderLine Line, int Picked, int Missing);

/// <summary>Units of an order that the stock cannot fill.</summary>
/// <param name="Order">The order's id.</param>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many are not picked.</param>
public sealed record Shortage(string Order, string Sku, int Units);

/// <summary>What a picker is to take next from the shelf at a station.</summary>
/// <param name="Order">The order's id.</param>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many.</param>
/// <param name="Shelf">The cell that names the shelf.</param>
public sealed record PickRequest(string Order, string Sku, int Units, Cell Shelf)
{
    /// <summary>Where faces count: the one that has the units.</summary>
    public char? Face { get; init; }
}
