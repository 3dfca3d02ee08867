using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Guesses what a mistyped word was meant to be.</summary>
internal static class Spelling
{
    // A word is near another if no more than one letter in this many is wrong.
    private const int LettersPerEdit = 3;

    /// <summary>A word without its case, spaces and punctuation.</summary>
    public static string Key(string word) =>
        string.Concat(UnicodeForms.Plain(word).Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>The end of a message about an unknown word: a question, if one of the known words is near it.</summary>
    public static string Suggestion(string typed, IEnumerable<string> known) => known
        .Select(word => (Word: word, Edits: EditDistance(Key(Quote.Shorten(typed)), Key(word))))
        .Where(guess => guess.Edits <= Math.Max(1, Key(guess.Word).Length / LettersPerEdit))
        .OrderBy(guess => guess.Edits)
        .Select(guess => $"; did you mean '{guess.Word}'?")
        .FirstOrDefault("");

    public static bool IsTypoOf(string typed, string meant) => Math.Abs(Key(typed).Length - Key(meant).Length) <= 1
        && Key(meant).Length > 2 && EditDistance(Key(typed), Key(meant)) <= 1;

    /// <summary>The letters added, dropped or changed, and the pairs exchanged, between two words.</summary>
    private static int EditDistance(string typed, string meant)
    {
        var edits = new int[typed.Length + 1, meant.Length + 1];
        for (int row = 0; row <= typed.Length; row++)
        {
            for (int column = 0; column <= meant.Length; column++)
            {
                edits[row, column] = row == 0 || column == 0 ? row + column : Math.Min(
                    Math.Min(edits[row - 1, column], edits[row, column - 1]) + 1,
                    edits[row - 1, column - 1] + (typed[row - 1] == meant[column - 1] ? 0 : 1));
                if (row > 1 && column > 1 && typed[row - 1] == meant[column - 2] && typed[row - 2] == meant[column - 1])
                    edits[row, column] = Math.Min(edits[row, column], edits[row - 2, column - 2] + 1);
            }
        }
        return edits[typed.Length, meant.Length];
    }
}
