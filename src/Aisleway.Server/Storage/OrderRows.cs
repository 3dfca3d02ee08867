using Aisleway.Server.Common;
using Microsoft.Data.Sqlite;

namespace Aisleway.Server.Storage;

/// <summary>
/// Writes the rows of orders, receipts, stock, picks and changes, within a transaction of the <see cref="Store"/>.
/// </summary>
internal static class OrderRows
{
    public static void Apply(this SqliteConnection database, OrderChanges changes)
    {
        database.RunEach(
            "INSERT INTO orders (id, state, station, lines, priority, release, due, released_at, closed_at, is_known, lacks) "
            + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT (id) DO UPDATE "
            + "SET state = $2, station = $3, lines = $4, priority = $5, due = $7, released_at = $8, closed_at = $9, "
            + "is_known = $10, "
            + "lacks = $11",
            changes.Orders,
            order =>
            [
                order.Id, order.State, order.Station, ServerJson.Write(order.Lines), order.Priority, order.Release, order.Due,
                order.ReleasedAt, order.ClosedAt, order.IsKnown, order.Lacks,
            ]);
        database.RunEach(
            "INSERT INTO receipts (id, state, sku, units, stowed, release) VALUES ($1, $2, $3, $4, $5, $6) "
            + "ON CONFLICT (id) DO UPDATE SET state = $2, stowed = $5",
            changes.Receipts, receipt => [receipt.Id, receipt.State, receipt.Sku, receipt.Units, receipt.Stowed, receipt.Release]);
        var bins = changes.Stock.ToList();
        database.RunEach(
            "INSERT INTO stock (shelf, sku, face, units, held) VALUES ($1, $2, $3, $4, $5) "
            + "ON CONFLICT (shelf, sku, face) DO UPDATE SET units = $4, held = $5",
            bins.SelectMany(bin => bin.Faces), entry => [entry.Shelf, entry.Sku, $"{entry.Face}", entry.Units, entry.Held]);
        database.RunEach(
            "DELETE FROM stock WHERE shelf = $1 AND sku = $2 AND face NOT IN (SELECT value FROM json_each($3))",
            bins, bin => [bin.Shelf, bin.Sku, ServerJson.Write(bin.Faces.Select(entry => $"{entry.Face}"))]);
        database.RunEach(
            "INSERT INTO picks VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
            changes.Picks,
            pick =>
            [
                pick.Id, pick.Station, pick.Shelf, pick.Order ?? pick.Receipt, pick.Sku, pick.Units, pick.Taken, $"{pick.Face}",
                pick.Order is null,
            ]);
        database.Log(changes.Log);
    }

    public static void Log(this SqliteConnection database, IEnumerable<Change> changes) => database.RunEach(
        "INSERT INTO changes (json) VALUES ($1); INSERT INTO events (step, task, state, change) VALUES (0, '', '', "
            + "last_insert_rowid())",
        changes, change => [ServerJson.Write(change)]);
}
