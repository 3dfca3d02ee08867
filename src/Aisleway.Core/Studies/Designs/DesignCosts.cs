using Aisleway.Floors;
using Aisleway.Model;

namespace Aisleway.Studies.Designs;

/// <summary>What designs cost, and without prices, which of two is the smaller.</summary>
internal sealed class DesignCosts(DesignDay day, Prices? prices)
{
    // Without prices a station outweighs all robots, a robot all chargers, and a charger any difference between two types.
    private const double Outweighs = 1e5;

    // With prices these only settle ties.
    private const double TieBreak = 1e-6;

    private readonly Dictionary<int, OpenHours[]> _hours = [];

    public Prices? Prices => prices;

    /// <summary>Those of each pick station, where so many are used.</summary>
    public OpenHours[] HoursWith(int stations)
    {
        if (_hours.TryGetValue(stations, out var known)) return known;
        var calendar = day.Scenario.Options.CalendarOn(day.Floor);
        var used = calendar.HasShifts ? PlaceChoice.Stations(day.Floor, stations) : day.Floor.StationCells.Take(stations);
        return _hours[stations] = [.. used.Select(calendar.Of)];
    }

    public double PickerHours(Design design) => HoursWith(design.Stations).Sum(hours => hours.PerDay) / TimeSpan.SecondsPerHour;

    public double? PriceOf(string type) =>
        day.Scenario.Options.RobotTypes?.FirstOrDefault(each => each.Name == type)?.Price ?? prices?.Robot;

    /// <summary>Of the equipment.</summary>
    public double? Purchase(Design design) => design.Robots.Sum(type => type.Value * PriceOf(type.Key))
        + design.Stations * prices?.Station + design.Chargers * prices?.Charger;

    public double? Yearly(Design design) =>
        Purchase(design) / prices?.Years + PickerHours(design) * prices?.PickerHour * prices?.Days;

    public double? PerLine(Design design) => Yearly(design) / (day.Lines * prices?.Days);

    /// <summary>The better design has the lower rank.</summary>
    public double Rank(Design design) => Yearly(design) + TieBreak * (design.Stations + design.RobotCount + design.Chargers)
        ?? (design.Stations * Outweighs + design.RobotCount) * Outweighs + design.Chargers;
}
