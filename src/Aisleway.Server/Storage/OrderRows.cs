using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Writes the rows of orders, receipts, stock and picks, within a transaction of the <see cref="Store"/>.</summary>
internal static class OrderRows
{
    public static void Apply(this SqliteConnection database, OrderChanges changes)
    {
        database.RunEach(
            "INSERT INTO orders (id, state, station_x, station_y, lines, priority, release, due, released_at, closed_at, is_known) "
            + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT (id) DO UPDATE "
            + "SET state = $2, station_x = $3, station_y = $4, lines = $5, closed_at = $10, is_known = $11",
            changes.Orders.Select(order => new object?[]
            {
                order.Id, ServerJson.Name(order.State), order.Station?.X, order.Station?.Y, ServerJson.Write(order.Lines),
                order.Priority, order.Release, order.Due, order.ReleasedAt, order.ClosedAt, order.IsKnown,
            }));
        database.RunEach(
            "INSERT INTO receipts (id, state, sku, units, stowed, release) VALUES ($1, $2, $3, $4, $5, $6) "
            + "ON CONFLICT (id) DO UPDATE SET state = $2, stowed = $5",
            changes.Receipts.Select(receipt => new object?[]
            {
                receipt.Id, ServerJson.Name(receipt.State), receipt.Sku, receipt.Units, receipt.Stowed, receipt.Release,
            }));
        var byEmptiness = changes.Stock.ToLookup(entry => entry.Units == 0);
        database.RunEach(
            "INSERT INTO stock (x, y, sku, units) VALUES ($1, $2, $3, $4) ON CONFLICT (x, y, sku) DO UPDATE SET units = $4",
            byEmptiness[false].Select(entry => new object?[] { entry.X, entry.Y, entry.Sku, entry.Units }));
        database.RunEach(
            "DELETE FROM stock WHERE x = $1 AND y = $2 AND sku = $3",
            byEmptiness[true].Select(entry => new object?[] { entry.X, entry.Y, entry.Sku }));
        database.RunEach(
            "INSERT INTO picks VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
            changes.Picks.Select(pick => new object?[]
            {
                pick.Id, pick.Station.X, pick.Station.Y, pick.Shelf.X, pick.Shelf.Y, pick.Order, pick.Sku, pick.Units, pick.Taken,
            }));
    }
}
