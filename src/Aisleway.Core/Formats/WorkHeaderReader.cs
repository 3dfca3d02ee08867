using Aisleway.Checking;
using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Reads the keys for picks, orders and stock that a timeline's header shares with a version 2 trace's.</summary>
internal static class WorkHeaderReader
{
    public static WorkHeader Read(HeaderValue header, bool givesCells) =>
        new(header["pickTime"].Number(), header["unitTime"].Number(), header["reslot"].Flag())
        {
            Stock = Array.ConvertAll(header["stock"].Items(), entry => ReadEntry(entry, givesCells)),
            OrderSlots = header["orderSlots"].Whole(),
            Backlog = header["backlog"].Whole(),
            ShelfCapacity = header["shelfCapacity"].Whole(),
        };

    private static (string Shelf, string? Face, string Sku, int Units) ReadEntry(HeaderValue entry, bool givesCells)
    {
        var json = entry.Json;
        string? shelf = givesCells ? TripEvent.CellOf(json) : TripEvent.IdOf(json, "shelf");
        if (shelf is not null && TripEvent.IdOf(json, "sku") is { } sku && TripEvent.WholeOf(json, "units") is >= 0 and { } units)
            return (shelf, TripEvent.IdOf(json, "face"), sku, units);
        string shelfKeys = givesCells ? "x, y" : "shelf";
        throw entry.Fault($"needs {shelfKeys}, sku and whole units from 0, not {Quote.Shorten(json.GetRawText())}");
    }
}
