using System.Globalization;

namespace Aisleway.Common;

/// <summary>Numbers as people and spreadsheets write them.</summary>
internal static class Numbers
{
    // Below this a double holds every whole number exactly.
    private const double ExactBelow = 1e15;

    /// <summary>Takes a decimal point or comma, and an exponent. Null for anything else, and for what could be thousands.</summary>
    public static double? Real(string text) => IsAmbiguous(text, ',') ? null : Invariant(text.Replace(',', '.'));

    /// <summary>A finite number as programs write it, with a decimal point.</summary>
    public static double? Invariant(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>Also takes 3.0, 3,00 and 3E+00 for 3.</summary>
    public static long? Whole(string text)
    {
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long number)) return number;
        if (IsAmbiguous(text, '.') || Real(text) is not { } real) return null;
        return double.IsInteger(real) && Math.Abs(real) < ExactBelow ? (long)real : null;
    }

    public static int? Int(string text) => Whole(text) is >= int.MinValue and <= int.MaxValue and var number ? (int)number : null;

    /// <summary>A number with any decimals. Null for what could as well be thousands, such as 3.000 or 1.500.</summary>
    public static double? Time(string text) => IsAmbiguous(text, '.') ? null : Real(text);

    /// <summary>Why the text given for something is not taken.</summary>
    public static string Objection(string subject, string text, string wanted = "a plain whole number below 2^31") =>
        IsAmbiguous(text, '.') || IsAmbiguous(text, ',')
            ? $"{subject} is '{text}', whose mark could set off thousands or decimals; write it without"
            : $"{subject} must be {wanted}, not '{Quote.Shorten(text)}'";

    /// <summary>Whether a mark could as well set off thousands as decimals: 3,000 is 3 in Paris and 3000 in London.</summary>
    public static bool IsAmbiguous(string text, char mark) =>
        text.AsSpan().Trim().TrimStart("-+") is [not '0', .., _, _, _, _] and { Length: <= 7 } number
        && number[^4] == mark && IsDigits(number[..^4]) && IsDigits(number[^3..]);

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');
}
