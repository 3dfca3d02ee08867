using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Tells a text's encoding from its bytes, and refuses to guess where two readings make sense.</summary>
internal static partial class Encodings
{
    private const string Remedy = "save it as UTF-8";

    // GBK is taken for Chinese only if this share of its characters are among the 3,755 commonest, or punctuation.
    private const double LeastCommonShare = 0.75;

    private const int Windows1252 = 1252, Gbk = 936;

    public static string Decode(ReadOnlySpan<byte> bytes, string? name) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ when bytes.Contains((byte)0) => throw new InputException("this is not a text file", name),
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeCodePage(bytes, name),
    };

    private static string DecodeCodePage(ReadOnlySpan<byte> bytes, string? name)
    {
        string western = CodePage(Windows1252).GetString(bytes);
        string chinese = CodePage(Gbk).GetString(bytes);
        bool isWestern = !NotWestern().IsMatch(western);
        bool isChinese = IsChinese(bytes);
        if (isWestern != isChinese && bytes is not [0xEF, 0xBB, 0xBF, ..]) return isWestern ? western : chinese;

        int at = bytes.IndexOfAnyExceptInRange((byte)0, (byte)127);
        int start = bytes[..at].LastIndexOfAny("\r\n"u8) + 1;
        string LineIn(string text) => Quote.Shorten(text[Math.Max(start, at - 10)..].Split(['\r', '\n'], 2)[0]);
        throw new InputException(
            isWestern && isChinese
                ? $"the text could be Windows-1252 ('{LineIn(western)}') or GBK ('{LineIn(chinese)}'); {Remedy}"
                : $"the text is none of UTF-8, UTF-16, Windows-1252 and GBK; {Remedy}",
            name,
            bytes[..at].Count((byte)'\n') + 1);
    }

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    private static bool IsChinese(ReadOnlySpan<byte> bytes)
    {
        int characters = 0, common = 0;
        bool hasRare = false, isBeyondKorean = false;
        for (int at = 0; at < bytes.Length; at++)
        {
            if (bytes[at] < 0x80) continue;
            if (bytes[at..] is not [>= 0x81 and < 0xFF and var lead, >= 0x40 and not (0x7F or 0xFF) and var trail, ..])
                return false;
            common += lead is (>= 0xA1 and <= 0xA3) or (>= 0xB0 and <= 0xD7) && trail >= 0xA1 ? 1 : 0;
            hasRare |= lead < 0xA1 || trail < 0xA1;
            isBeyondKorean |= lead > 0xC8;
            characters++;
            at++;
        }
        // Korean shares the first half of the common codes, and is the likelier if the rare ones come with only that half.
        return common >= LeastCommonShare * characters && (isBeyondKorean || !hasRare);
    }

    // Western text has its accents in short runs within words. It has no unassigned codes, and few signs beside accents.
    [GeneratedRegex("""
        [\u0080-\u009Fƒ]
        | [^\0-\x7F\xA0]{5}
        | [À-ÿ]{4}
        | (?<![A-Za-zÀ-ÿ]) [À-ÿ]{2,3} (?![A-Za-zÀ-ÿ])
        | [^\0-\x7F\xA0] [¢-¦¨ª¬¯±´-º¼-¾×÷†‡ˆ‰˜]
        | [¢-©¬-¹»-¾×÷] [À-ÿ]
        | [ÂÃ] [^\0-\x7FÀ-ÿ]
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex NotWestern();
}
