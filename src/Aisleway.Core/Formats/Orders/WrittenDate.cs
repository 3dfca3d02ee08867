using System.Globalization;
using System.Text.RegularExpressions;

namespace Aisleway.Formats.Orders;

/// <summary>A date, a time of day or both, in any usual spelling. Which number is the day may be left for later.</summary>
/// <param name="Numbers">The three numbers of the date, as written; null for a time alone.</param>
/// <param name="Order">How they are meant, if their spelling shows it.</param>
/// <param name="Time">The time of day, as written.</param>
internal readonly partial record struct WrittenDate((int, int, int)? Numbers, DateOrder Order, TimeSpan? Time)
{
    // Spreadsheets count days from 1900, and computers seconds or milliseconds from 1970. These span 1982 to 2064.
    private const double FirstSerial = 30_000, LastSerial = 60_000, FirstUnix = 4e8, LastUnix = 3e9;
    private const int CenturyOfShortYears = 2000;

    private static readonly string[] _packed =
        ["yyyyMMdd", "yyyyMMddHHmm", "yyyyMMddHHmmss", "yyyyMMdd'T'HHmmss", "yyyyMMdd HHmmss"];
    private static readonly string[] _packedTimes = ["HHmm", "HHmmss"];

    /// <summary>Whether it is written with points, as only countries that put the day first do.</summary>
    public bool HasPoints { get; private init; }

    /// <summary>How far its time is ahead of UTC, if it says.</summary>
    public TimeSpan? Zone { get; private init; }

    public static bool IsSerial(double number) => number is >= FirstSerial and <= LastSerial;

    public static WrittenDate? Parse(string text)
    {
        if (DateTime.TryParseExact(text, _packed, CultureInfo.InvariantCulture, DateTimeStyles.None, out var packed))
            return Of(packed, hasTime: text.Length > _packed[0].Length);
        if (Common.Numbers.Real(text) is { } number) return OfNumber(number);
        var clock = Clock().Match(text);
        return Parse(text, clock) is { } date ? date with { Zone = ZoneOf(clock) } : null;
    }

    private static WrittenDate? Parse(string text, Match clock)
    {
        var time = clock.Success ? TimeOf(clock) : null;
        if (clock.Success && time is null) return null;
        string date = (clock.Success ? text[..clock.Index] : text).TrimEnd(' ', ',', 'T', '_');
        if (date.Length == 0) return new(null, DateOrder.Ymd, time);
        if (ThreeNumbers().Match(date) is { Success: true, Groups: var parts })
        {
            int Part(int index) => int.Parse(parts[index].ValueSpan, CultureInfo.InvariantCulture);
            var order = parts[1].Length > 2 ? DateOrder.Ymd : DateOrder.Auto;
            return new((Part(1), Part(2), Part(3)), order, time) { HasPoints = date.Contains('.') };
        }
        // With a month's name and two numbers, nothing is taken from today's date.
        return date.Any(char.IsLetter) && Digits().Count(date) == 2
            && DateOnly.TryParse(Ordinal().Replace(date, ""), CultureInfo.InvariantCulture, out var named)
                ? new((named.Year, named.Month, named.Day), DateOrder.Ymd, time)
                : null;
    }

    /// <summary>A value of a column that holds only times, where 0830 and a spreadsheet's 0.354 are times too.</summary>
    public static TimeSpan? ParseTime(string text)
    {
        if (TimeOnly.TryParseExact(text, _packedTimes, CultureInfo.InvariantCulture, DateTimeStyles.None, out var packed))
            return packed.ToTimeSpan();
        return Common.Numbers.Real(text) is >= 0 and < 1 and var share ? ToSeconds(TimeSpan.FromDays(share)) : Parse(text)?.Time;
    }

    /// <summary>The day, if there is such a day when the numbers are taken in this order.</summary>
    public DateTime? Day(DateOrder usual)
    {
        if (Numbers is not var (first, second, third)) return null;
        var (year, month, day) = (Order == DateOrder.Auto ? usual : Order) switch
        {
            DateOrder.Dmy => (third, second, first),
            DateOrder.Mdy => (third, first, second),
            _ => (first, second, third),
        };
        if (year < 100) year += CenturyOfShortYears;
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new(year, month, day) : null;
    }

    private static WrittenDate Of(DateTime moment, bool hasTime) =>
        new((moment.Year, moment.Month, moment.Day), DateOrder.Ymd, hasTime ? ToSeconds(moment.TimeOfDay) : null);

    private static WrittenDate? OfNumber(double number) => number switch
    {
        _ when IsSerial(number) => Of(DateTime.FromOADate(number), hasTime: !double.IsInteger(number)),
        >= FirstUnix and <= LastUnix => Of(DateTime.UnixEpoch.AddSeconds(number), hasTime: true),
        >= 1000 * FirstUnix and <= 1000 * LastUnix => Of(DateTime.UnixEpoch.AddMilliseconds(number), hasTime: true),
        _ => null,
    };

    private static TimeSpan ToSeconds(TimeSpan time) => TimeSpan.FromSeconds(Math.Round(time.TotalSeconds));

    private static TimeSpan? TimeOf(Match clock)
    {
        int Part(string name) => PartOf(clock, name);
        int hour = Part("hour");
        string half = clock.Groups["half"].Value.ToUpperInvariant();
        if (hour > (half.Length > 0 ? 12 : 24) || Part("minute") > 59 || Part("second") > 60) return null;
        if (half.Length > 0) hour = hour % 12 + (half == "P" ? 12 : 0);
        return new(hour, Part("minute"), Part("second"));
    }

    private static TimeSpan? ZoneOf(Match clock)
    {
        if (!clock.Groups["sign"].Success) return clock.Groups["utc"].Success ? TimeSpan.Zero : null;
        var zone = new TimeSpan(PartOf(clock, "zoneHour"), PartOf(clock, "zoneMinute"), 0);
        return clock.Groups["sign"].Value == "-" ? -zone : zone;
    }

    private static int PartOf(Match clock, string name) =>
        clock.Groups[name] is { Success: true } part ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"(?<![0-9:]|[0-9]\.)(?<hour>[0-9]{1,2})(:(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,][0-9]+)?)?|(?=\s*[AP]\.?M))\s*"
        + @"((?<half>[AP])\.?M\.?|Uhr|h)?\s*(?<utc>Z|UTC|GMT)?((?<sign>[+-])(?<zoneHour>[0-9]{2}):?(?<zoneMinute>[0-9]{2})?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Clock();

    [GeneratedRegex(@"^([0-9]{1,4})[-/.年] ?([0-9]{1,2})[-/.月] ?([0-9]{1,4})[.日]?$")]
    private static partial Regex ThreeNumbers();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("(?<=[0-9])(st|nd|rd|th)", RegexOptions.IgnoreCase)]
    private static partial Regex Ordinal();
}
