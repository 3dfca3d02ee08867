using System.Globalization;
using System.Text.RegularExpressions;

namespace Aisleway.Formats;

/// <summary>The words that a cell's number format puts round its number, as <c>0.0 "km/h"</c> does.</summary>
/// <param name="Before">Such as a currency's sign.</param>
/// <param name="After">Such as a unit.</param>
/// <param name="Divisor">Each comma after the digits shows the number a thousand times smaller.</param>
internal sealed partial record NumberLabel(string Before, string After, double Divisor)
{
    /// <summary>That of the format's first section, which is for numbers above 0; null if it has no words.</summary>
    public static NumberLabel? Of(string format)
    {
        var tokens = Token().Matches(format).TakeWhile(token => token.Value != ";").ToList();
        int place = tokens.FindIndex(token => token.Groups["digits"].Success);
        if (place < 0) return null;
        static string Words(IEnumerable<Match> some) => string.Concat(some.Select(token => token.Groups["words"].Value)).Trim();
        string digits = tokens[place].Value;
        int commas = digits.Length - digits.TrimEnd(',').Length;
        var label = new NumberLabel(Words(tokens[..place]), Words(tokens[place..]), Math.Pow(1000, commas));
        return label is { Before: "", After: "" } ? null : label;
    }

    /// <summary>As the cell shows a number, but not rounded.</summary>
    public string Show(double number) => string.Create(CultureInfo.InvariantCulture, $"{Before} {number / Divisor} {After}").Trim();

    // Padding, fills, colours and the marks between groups of digits show nothing.
    [GeneratedRegex("""
        (?<digits> General | [0\#?][0\#?.,]*(E[-+]0+)? )
        | "(?<words>[^"]*)" | \\(?<words>.) | \[\$(?<words>[^-\]]*)[^\]]*\] | \[[^\]]*\] | [_*]. | [.,] | (?<words>.)
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Token();
}
