using System.Text.RegularExpressions;
using Aisleway.Common;

namespace Aisleway.Formats.DataSheets;

/// <summary>Reads the values under one heading of a data sheet, in the unit in which we keep its figure.</summary>
/// <param name="heading">It names a figure.</param>
/// <param name="refuse">Makes the error, from the end of a sentence that quotes the heading and the value.</param>
internal sealed partial class Quantities(Heading heading, Func<string, InputException> refuse)
{
    private const double QuarterTurn = 90, SlowestTurn = 7;

    // No figure is less than this in metres and seconds, so 1,500 mm/s has thousands where 1,500 m/s has decimals.
    private const double Least = 0.02;

    private readonly Figure _figure = heading.Figure!;

    public static Unit? UnitIn(string text) =>
        Term().Match(Quote.Shorten(text)) is { Success: true } term ? Units.Named(term.Groups["unit"].Value) : null;

    public static bool IsBlank(string text) => Spelling.Key(text) is "" or "NA" or "NONE" or "TBD" or "TBC" or "ONREQUEST";

    /// <summary>The currency's sign or code; empty if there is none.</summary>
    public static string CurrencyIn(string text) => Currency().Match(text).Value.ToUpperInvariant() switch
    {
        "EUR" => "€",
        "USD" => "$",
        "GBP" => "£",
        var other => other,
    };

    /// <summary>Those of a value such as "2.0 / 1.5 m/s" or "950 x 750 x 300 mm", whose last unit holds for all.</summary>
    public double[] Several(string text)
    {
        string[] parts = (_figure == Figure.Size ? Times() : Slash()).Split(Remark().Replace(text, ""));
        return Array.ConvertAll(parts, part => One(part, UnitIn(parts[^1]) ?? heading.Unit));
    }

    public double One(string text) => One(text, heading.Unit);

    private double One(string text, Unit? usual)
    {
        if (text.Length > Limits.IdLength) throw Unreadable("which is not one number");
        if (_figure == Figure.Price) return Price(text);
        string plain = Remark().Replace(Hedge().Replace(Conditions.Without(text).Trim(), ""), "").Trim();
        var (amount, unit) = Amount(plain, usual);
        if (unit is { } given && !_figure.Takes(given)) throw Unreadable("which is in the wrong kind of unit");
        if (amount < 0 || (amount == 0 && !_figure.MayBeZero))
            throw refuse($"; it must be {(_figure.MayBeZero ? "0 or more" : "above 0")}");
        if (unit is null && (amount > _figure.Most || (_figure == Figure.TurnRate && amount < SlowestTurn)))
            throw Unreadable("which needs its unit");
        if (unit is null) return amount;
        if (unit.Value.Dimension != _figure.Unit.Dimension)
            return (Conditions.DegreesIn(text) ?? Conditions.DegreesIn(heading.Text) ?? QuarterTurn) / amount;
        double share = _figure == Figure.ChargeHours ? Conditions.ShareIn(text) ?? Conditions.ShareIn(heading.Text) ?? 1 : 1;
        if (share is <= 0 or > 1) throw Unreadable("which gives no share of a full charge");
        return Math.Round(amount / _figure.Unit.Size / share, 12);
    }

    /// <summary>In metres, seconds and degrees, if it has a unit.</summary>
    private (double Amount, Unit? Unit) Amount(string text, Unit? usual)
    {
        if (_figure.Unit.Size == Units.Hour && Clock().Match(text) is { Success: true } clock)
        {
            double Part(int group) => Numbers.Real(clock.Groups[group].Value) ?? 0;
            return (Units.Hour * Part(1) + 60 * Part(2) + Part(3), _figure.Unit);
        }
        var terms = Term().Matches(text);
        if (terms.Count == 0 || terms.Sum(term => term.Length) != text.Length) throw Unreadable("which is not one number");
        var read = terms.Select(term => Amount(term, terms.Count == 1 ? usual : null)).ToArray();
        // Only a time has several terms, as in 1 h 30 min.
        bool isOneTime = read.All(term => term.Unit?.Dimension == Dimension.Time)
            && read.Zip(read.Skip(1)).All(pair => pair.First.Unit?.Size > pair.Second.Unit?.Size);
        return read.Length == 1 || isOneTime
            ? (read.Sum(term => term.Amount), read[0].Unit)
            : throw Unreadable("which is not one number");
    }

    private (double Amount, Unit? Unit) Amount(Match term, Unit? usual)
    {
        var unit = term.Groups["unit"].Value.Trim() is [_, ..] name
            ? Units.Named(name) ?? throw Unreadable(name.Any(char.IsLetter) ? "whose unit is unknown" : "which is not one number")
            : usual;
        string digits = term.Groups["number"].Value;
        double size = unit?.Size ?? 1;
        double number = Number(digits, hasThousands: false);
        // Under 1,800 s, a battery would last under 2 s.
        double least = _figure.Unit.Size == Units.Hour && unit is not null ? 60 : Least;
        return (size * (number * size < least ? Number(digits, hasThousands: true) : number), unit);
    }

    private double Price(string text)
    {
        if (Money().Match(Currency().Replace(text, "").Trim()) is not { Success: true, Groups: var parts })
            throw Unreadable("which is not one number");
        return parts["thousands"].Success ? 1000 * Number(parts[1].Value, false) : Number(parts[1].Value, hasThousands: true);
    }

    /// <summary>A lone mark before three digits sets off thousands only if that is asked for.</summary>
    private double Number(string text, bool hasThousands)
    {
        string digits = string.Concat(text.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('\'' or '’')));
        bool isInDoubt = Numbers.IsAmbiguous(digits, ',') || Numbers.IsAmbiguous(digits, '.');
        if ((hasThousands || !isInDoubt) && Grouped().Match(digits) is { Success: true } grouped)
            digits = digits.Replace(grouped.Groups["mark"].Value, "", StringComparison.Ordinal);
        return Numbers.Invariant(digits.Replace(',', '.')) ?? throw Unreadable("which is not one number");
    }

    private InputException Unreadable(string why) => refuse($", {why}; write it as in {_figure.Examples}");

    [GeneratedRegex("""
        (?<number> -?[0-9.,]*[0-9] ([\s'’][0-9]{3}(?![0-9]))* ([Ee][-+]?[0-9]+)? )
        (?<unit> [^0-9]* ((?<=/\s?s(ec)?\^?)2)? )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Term();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?<mark>[.,])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^([0-9][0-9.,'’\s]*?)([.,][-–])?\s*(?<thousands>[kK])?$")]
    private static partial Regex Money();

    [GeneratedRegex(@"\p{Sc}|(?<![A-Za-z])[A-Z]{3}(?![A-Za-z])")]
    private static partial Regex Currency();

    [GeneratedRegex(@"^([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?\s*h?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^([<>≤≥~≈⌀Øø]=?|(up to|max|approx|about|ca|typ)\b\.?)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Hedge();

    // The same again in another unit, as in 1.5 m/s (5.4 km/h).
    [GeneratedRegex(@"\s*\([0-9][0-9.,x× ]*(km/h|mph|ft/s|m/s|in|mm|min|h|rad/s|°/s)\)$")]
    private static partial Regex Remark();

    [GeneratedRegex(@"\s*/\s*(?=[0-9])")]
    private static partial Regex Slash();

    [GeneratedRegex(@"\s*[x×X*]\s*(?=[0-9])")]
    private static partial Regex Times();
}
