using Aisleway.Server.Common;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Running;

/// <summary>A count that is not what the books have.</summary>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many were counted.</param>
/// <param name="Booked">How many the books had.</param>
[OmitsNulls]
internal sealed record StockDifference(string Sku, int Units, int Booked) : ShelfKeys
{
    /// <summary>The side of the shelf, if the count names one.</summary>
    public char? Face { get; init; }
}

/// <summary>Counts of stock. These run on the fleet's thread.</summary>
internal static class StockCommands
{
    /// <summary>With <paramref name="expected"/>, a count that has been overtaken by a pick or a stow is refused.</summary>
    public static void Correct(this FleetService service, StockEntry count, int? expected)
    {
        service.Parts().Validator.Check(count);
        service.Book(service.Checked(count, expected));
    }

    /// <summary>
    /// Compares counts with the books and, unless that is all that is wanted, books all or none. Counts of one bin are added up.
    /// Where they are the whole stock, whatever they leave out is counted as 0.
    /// </summary>
    public static List<StockDifference> Load(
        this FleetService service, IReadOnlyList<(StockEntry Count, int? Expected)> counts, bool isWhole, bool onlyCompares)
    {
        var parts = service.Parts();
        bool countsFaces = service.Fleet.Warehouse.Setup.TurnsShelves;
        foreach (var (count, _) in counts) parts.Validator.Check(count);
        List<StockEntry> bins = [];
        foreach (var same in counts.GroupBy(each => (each.Count.Shelf, each.Count.Sku, Face: countsFaces ? each.Count.Face : null)))
        {
            int units = (int)Math.Min(int.MaxValue, same.Sum(each => (long)each.Count.Units));
            var count = same.First().Count with { Face = same.Key.Face, Units = units };
            parts.Validator.Check(count);
            long? expected = same.All(each => each.Expected is not null) ? same.Sum(each => (long?)each.Expected) : null;
            bins.Add(service.Checked(count, expected));
        }

        var listed = bins.ToLookup(bin => (bin.Shelf, bin.Sku));
        if (listed.FirstOrDefault(faces => faces.Count() > 1 && faces.Any(bin => bin.Face is null))?.First() is { } unclear)
            throw unclear.Origin.Refuse($"'{unclear.Sku}' on the shelf at {unclear.Shelf} is counted both with a face and without");
        if (isWhole)
        {
            var booked = service.Fleet.Orders.Stock().Concat(parts.Counts.Held.All).Select(entry => entry with { Units = 0 });
            bins.AddRange(booked.Distinct().Where(entry => !listed[(entry.Shelf, entry.Sku)].Any(bin => bin.Covers(entry))));
        }

        var differences = bins.ConvertAll(bin =>
            new StockDifference(bin.Sku, bin.Units, service.BookedFor(bin)
                .Sum(entry => entry.Units))
            { Shelf = bin.Shelf, Face = bin.Face });
        if (!onlyCompares) service.BookAll([.. bins.Zip(differences, (bin, difference) => (bin, bin.Units - difference.Booked))]);
        return differences.FindAll(difference => difference.Units != difference.Booked);
    }

    private static StockEntry Checked(this FleetService service, StockEntry count, long? expected)
    {
        int units = service.BookedFor(count).Sum(entry => entry.Units);
        return expected is null || expected == units || units == count.Units
            ? count
            : throw RefusalException.Conflict($"the shelf at {count.Shelf} now has {units} of '{count.Sku}', not {expected}");
    }

    private static void BookAll(this FleetService service, List<(StockEntry Count, int Gain)> counts)
    {
        foreach (var onShelf in counts.GroupBy(each => each.Count.Shelf))
        {
            var shelf = service.Fleet.Warehouse.State.Shelves.Named(service.Fleet.Floor.VertexAt(onShelf.Key));
            long freed = onShelf.SelectMany(each => service.BookedFor(each.Count)).Sum(entry => (long)entry.Held);
            service.Parts().Validator.CheckRoom(onShelf.Last().Count, shelf.Units + freed + onShelf.Sum(each => (long)each.Gain));
        }

        // What shrinks goes first, to make room.
        foreach (var (count, _) in counts.OrderBy(each => each.Gain >= 0)) service.Book(count);
    }

    private static StockView[] BookedFor(this FleetService service, StockEntry count) =>
        Array.FindAll(service.Journal.Orders!.Booked(count.Shelf, count.Sku), entry => count.Covers(entry.ToEntry()));

    private static void Book(this FleetService service, StockEntry count)
    {
        var before = service.BookedFor(count);
        if (before.Sum(entry => entry.Units) == count.Units && Array.TrueForAll(before, entry => entry.Held == 0)) return;
        service.Fleet.Orders.Correct(count);
        var after = service.BookedFor(count);
        foreach (char? face in before.Concat(after).Select(entry => entry.Face).Distinct())
        {
            int UnitsIn(StockView[] entries) => entries.Where(entry => entry.Face == face).Sum(entry => entry.Units);
            service.Journal.Orders!.Log.Add(new(ChangeType.StockChanged)
            {
                Shelf = count.Shelf,
                Face = face,
                Sku = count.Sku,
                Units = UnitsIn(after),
                Difference = UnitsIn(after) - UnitsIn(before),
            });
        }
    }
}
