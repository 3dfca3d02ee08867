using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Guesses what a mistyped word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>A word without its case, spaces and punctuation.</summary>
    public static string Key(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>The end of a message about an unknown word: a question, if one of the known words is near it.</summary>
    public static string Suggestion(string typed, IEnumerable<string> known) => known
        .Select(word => (Word: word, Slips: Slips(Key(Quote.Shorten(typed)), Key(word))))
        .Where(guess => guess.Slips <= Math.Max(1, Key(guess.Word).Length / 3)).OrderBy(guess => guess.Slips)
        .Select(guess => $"; did you mean '{guess.Word}'?").FirstOrDefault("");

    public static bool IsSlipFor(string typed, string meant) =>
        Math.Abs(Key(typed).Length - Key(meant).Length) <= 1 && Key(meant).Length > 2 && Slips(Key(typed), Key(meant)) <= 1;

    /// <summary>The letters added, dropped or changed, and the pairs exchanged, between two words.</summary>
    private static int Slips(string typed, string meant)
    {
        var slips = new int[typed.Length + 1, meant.Length + 1];
        for (int row = 0; row <= typed.Length; row++)
        {
            for (int column = 0; column <= meant.Length; column++)
            {
                slips[row, column] = row == 0 || column == 0 ? row + column : Math.Min(
                    Math.Min(slips[row - 1, column], slips[row, column - 1]) + 1,
                    slips[row - 1, column - 1] + (typed[row - 1] == meant[column - 1] ? 0 : 1));
                if (row > 1 && column > 1 && typed[row - 1] == meant[column - 2] && typed[row - 2] == meant[column - 1])
                    slips[row, column] = Math.Min(slips[row, column], slips[row - 2, column - 2] + 1);
            }
        }
        return slips[typed.Length, meant.Length];
    }
}
