using Aisleway.Server.Common;
using Aisleway.Simulation.Orders;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>The reads of orders, receipts, stock and picks.</summary>
internal static class OrderStoreReader
{
    private const string WithIds = "id IN (SELECT value FROM json_each($1))";
    private const int NoLimit = -1;

    public static List<StoredOrder> FindOrders(this StoreReader reader, params IEnumerable<string> ids) =>
        reader.Orders(WithIds, ServerJson.Write(ids));

    public static List<StoredOrder> ListOrders(this StoreReader reader, OrderState[] states, long after, int limit) =>
        reader.Orders(PageOf(states), after, limit);

    public static List<ReceiptView> FindReceipts(this StoreReader reader, params IEnumerable<string> ids) =>
        reader.Receipts(WithIds, ServerJson.Write(ids));

    public static List<ReceiptView> ListReceipts(this StoreReader reader, ReceiptState[] states, long after, int limit) =>
        reader.Receipts(PageOf(states), after, limit);

    public static List<StockView> ListStock(this StoreReader reader, string? sku, Cell? shelf, long after, int limit)
    {
        // A condition that allowed for a missing filter would keep SQLite from using its index.
        string ofSku = sku is null ? "" : "sku = $3 AND", ofShelf = shelf is null ? "" : "x = $4 AND y = $5 AND";
        return reader.Query(
            $"SELECT x, y, sku, units, serial FROM stock WHERE {ofSku} {ofShelf} serial > $1 ORDER BY serial LIMIT $2",
            row => new StockView(row.GetInt32(0), row.GetInt32(1), row.GetString(2), row.GetInt32(3)) { Serial = row.GetInt64(4) },
            after, limit, sku, shelf?.X, shelf?.Y);
    }

    /// <summary>Only a confirmed pick is found here.</summary>
    public static PickView? FindPick(this StoreReader reader, string id) => reader.Query(
        "SELECT station_x, station_y, x, y, order_id, sku, units, taken FROM picks WHERE id = $1",
        row => new PickView(
            id, row.OptionalCell(0)!.Value, row.OptionalCell(2)!.Value, row.GetString(4), row.GetString(5), row.GetInt32(6),
            row.GetInt32(7)),
        id).SingleOrDefault();

    public static StockEntry[] AllStock(this StoreReader reader) =>
        [.. reader.ListStock(sku: null, shelf: null, after: 0, NoLimit).Select(entry => entry.ToEntry())];

    public static SavedOrders UnfinishedOrders(this StoreReader reader)
    {
        var orders = reader.ListOrders([OrderState.Waiting, OrderState.AwaitingGoods, OrderState.Open], after: 0, NoLimit);
        var receipts = reader.ListReceipts([ReceiptState.Expected, ReceiptState.Arrived], after: 0, NoLimit);
        return new(orders.ConvertAll(order => order.ToSaved()), receipts.ConvertAll(receipt => receipt.ToSaved()));
    }

    private static string PageOf<TState>(TState[] states)
        where TState : struct, Enum => $"{StoreReader.OfStates(states)} serial > $1 ORDER BY serial LIMIT $2";

    private static List<StoredOrder> Orders(this StoreReader reader, string condition, params object?[] values) => reader.Query(
        "SELECT id, state, station_x, station_y, lines, priority, release, due, released_at, closed_at, serial, is_known "
            + $"FROM orders WHERE {condition}",
        ReadOrder,
        values);

    private static StoredOrder ReadOrder(SqliteDataReader row) => new(
        row.GetString(0),
        Enum.Parse<OrderState>(row.GetString(1), ignoreCase: true),
        Station: row.OptionalCell(2),
        ServerJson.Read<LineView[]>(row.GetString(4)),
        Priority: row.OptionalInt(5),
        Release: row.GetInt32(6),
        Due: row.OptionalInt(7),
        ReleasedAt: row.GetInt32(8),
        ClosedAt: row.OptionalInt(9))
    {
        Serial = row.GetInt64(10),
        IsKnown = row.GetBoolean(11),
    };

    private static List<ReceiptView> Receipts(this StoreReader reader, string condition, params object?[] values) =>
        reader.Query($"SELECT id, state, sku, units, stowed, release, serial FROM receipts WHERE {condition}", ReadReceipt, values);

    private static ReceiptView ReadReceipt(SqliteDataReader row) => new(
        row.GetString(0),
        Enum.Parse<ReceiptState>(row.GetString(1), ignoreCase: true),
        Sku: row.GetString(2),
        Units: row.GetInt32(3),
        Stowed: row.GetInt32(4),
        Release: row.GetInt32(5))
    {
        Serial = row.GetInt64(6),
    };
}
