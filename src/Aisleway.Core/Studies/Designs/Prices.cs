using Aisleway.Formats;
using Aisleway.Formats.DataSheets;

namespace Aisleway;

/// <summary>What a site's equipment and pickers cost, in any one currency. A robot's price is its type's.</summary>
/// <param name="Years">Those over which the equipment is paid for.</param>
/// <param name="Days">Those worked in a year.</param>
public sealed record Prices(double Years, double Days)
{
    /// <summary>Of a pick station.</summary>
    public double Station { get; init; }

    /// <summary>Of a charger.</summary>
    public double Charger { get; init; }

    /// <summary>Of an hour in which a pick station is open.</summary>
    public double PickerHour { get; init; }

    /// <summary>Of a robot whose type has none.</summary>
    public double? Robot { get; init; }

    /// <summary>The currency's sign or code, if the table has one.</summary>
    internal string Currency { get; init; } = "";

    /// <summary>Reads a table with <c>item,price</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static Prices Load(string path) => PriceReader.Read(TextFile.Load(path));

    internal void Check()
    {
        if (!(Years > 0 && Days is > 0 and <= 366))
            throw new InputException($"the years must be above 0, and the days from 1 to 366, not {Years} and {Days}");
        if (!new[] { Station, Charger, PickerHour, Robot ?? 0 }.All(price => price >= 0 && double.IsFinite(price)))
            throw new InputException("a price must be 0 or more");
    }
}
