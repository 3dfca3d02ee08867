using System.Text.Json;
using Aisleway.Checking;
using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Reads the keys for orders and stock that a timeline's header shares with a version 2 trace's.</summary>
internal static class StockHeaderReader
{
    public static StockHeader Read(JsonElement header, Func<string, InputException> refuse)
    {
        bool Has(string key) => header.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null;

        int? Limit(string key) => !Has(key) ? null
            : TripEvent.WholeOf(header, key) is >= 0 and { } limit ? limit
            : throw refuse($"the header's '{key}' must be a whole number from 0");

        double unitTime = !Has("unitTime") ? 0
            : TripEvent.NumberOf(header, "unitTime") is >= 0 and { } time ? time
            : throw refuse("the header's 'unitTime' must be a number from 0");
        var entries = Has("stock") ? ReadEntries(header.GetProperty("stock"), refuse) : [];
        return new(entries, unitTime, Limit("orderSlots"), Limit("backlog"), Limit("shelfCapacity"));
    }

    private static List<StockEntry> ReadEntries(JsonElement stock, Func<string, InputException> refuse)
    {
        if (stock.ValueKind != JsonValueKind.Array) throw refuse("the header's 'stock' must be a list");
        return [.. stock.EnumerateArray().Select(json => EntryOf(json) ?? throw refuse(
            $"an entry of the header's 'stock' needs x, y, sku and whole units from 0, not {Quote.Shorten(json.GetRawText())}"))];
    }

    private static StockEntry? EntryOf(JsonElement json) =>
        TripEvent.CellOf(json) is { } shelf && TripEvent.IdOf(json, "sku") is { } sku
            && TripEvent.WholeOf(json, "units") is >= 0 and { } units
            ? new(shelf, sku, units)
            : null;
}
