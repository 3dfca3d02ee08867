using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using ADRaffy.ENSNormalize;

namespace Aisleway.Common;

/// <summary>Unicode can write é as one character or as two, and names that look the same must match.</summary>
internal static class UnicodeForms
{
    private const char FirstAccent = '\u0300', FirstKoreanVowel = '\u1160', LastKoreanFinal = '\u11FF';
    private const char FirstWide = '！', LastWide = '～';

    /// <summary>A text in normal form C. Without the system's culture data, <c>string.Normalize</c> does nothing.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Composed(string? text) =>
        text is not null && text.AsSpan().ContainsAnyInRange(FirstAccent, char.MaxValue) && text.Any(JoinsItsLetter)
            ? ENSNormalize.NF.NFC(text)
            : text;

    /// <summary>Composed, and with ASCII for the full-width letters and digits that Chinese and Japanese keyboards give.</summary>
    public static string Plain(string text) =>
        Composed(text.AsSpan().ContainsAnyInRange(FirstWide, LastWide) ? string.Concat(text.Select(Narrow)) : text);

    private static char Narrow(char character) =>
        character is >= FirstWide and <= LastWide ? (char)(character - FirstWide + '!') : character;

    private static bool JoinsItsLetter(char character) => character is >= FirstKoreanVowel and <= LastKoreanFinal
        || char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
