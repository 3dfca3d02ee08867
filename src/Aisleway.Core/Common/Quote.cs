namespace Aisleway.Common;

/// <summary>Makes pieces of input fit to appear in a message.</summary>
internal static class Quote
{
    private const int Longest = 40;

    /// <summary>Also replaces control characters, which a terminal would obey.</summary>
    public static string Shorten(string text, int longest = Longest) =>
        string.Concat(text.Take(longest).Select(letter => char.IsControl(letter) ? '?' : letter))
        + (text.Length > longest ? "…" : "");

    /// <summary>The first few of some things, and how many more there are.</summary>
    public static string List<T>(IEnumerable<T> items, Func<T, string> name, int most) =>
        string.Join(", ", items.Take(most).Select(name)) + (items.Count() - most is > 0 and var more ? $" and {more:N0} more" : "");

    public static string Character(char character) => character switch
    {
        ' ' => "' ' (a space)",
        > ' ' and <= '~' => $"'{character}'",
        _ => $"U+{(int)character:X4}",
    };
}
