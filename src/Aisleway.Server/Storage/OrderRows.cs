using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>Writes the rows of orders, receipts, stock and picks, within a transaction of the <see cref="Store"/>.</summary>
internal static class OrderRows
{
    public static void Apply(this SqliteConnection database, OrderChanges changes)
    {
        database.RunEach(
            "INSERT INTO orders (id, state, station, lines, priority, release, due, released_at, closed_at, is_known) "
            + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) ON CONFLICT (id) DO UPDATE "
            + "SET state = $2, station = $3, lines = $4, closed_at = $9, is_known = $10",
            changes.Orders,
            order =>
            [
                order.Id, order.State, order.Station, ServerJson.Write(order.Lines), order.Priority, order.Release, order.Due,
                order.ReleasedAt, order.ClosedAt, order.IsKnown,
            ]);
        database.RunEach(
            "INSERT INTO receipts (id, state, sku, units, stowed, release) VALUES ($1, $2, $3, $4, $5, $6) "
            + "ON CONFLICT (id) DO UPDATE SET state = $2, stowed = $5",
            changes.Receipts, receipt => [receipt.Id, receipt.State, receipt.Sku, receipt.Units, receipt.Stowed, receipt.Release]);
        var bins = changes.Stock.ToList();
        database.RunEach(
            "INSERT INTO stock (shelf, sku, face, units) VALUES ($1, $2, $3, $4) "
            + "ON CONFLICT (shelf, sku, face) DO UPDATE SET units = $4",
            bins.SelectMany(held => held.Faces), entry => [entry.Shelf, entry.Sku, $"{entry.Face}", entry.Units]);
        database.RunEach(
            "DELETE FROM stock WHERE shelf = $1 AND sku = $2 AND face NOT IN (SELECT value FROM json_each($3))",
            bins, held => [held.Shelf, held.Sku, ServerJson.Write(held.Faces.Select(entry => $"{entry.Face}"))]);
        database.RunEach(
            "INSERT INTO picks VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
            changes.Picks,
            pick => [pick.Id, pick.Station, pick.Shelf, pick.Order, pick.Sku, pick.Units, pick.Taken, $"{pick.Face}"]);
    }
}
