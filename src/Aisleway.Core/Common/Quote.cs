namespace Aisleway.Common;

/// <summary>Makes pieces of input fit to appear in a message.</summary>
internal static class Quote
{
    /// <summary>Also replaces control characters, which a terminal would obey.</summary>
    public static string Shorten(string text) =>
        string.Concat(text.Take(40).Select(letter => char.IsControl(letter) ? '?' : letter)) + (text.Length > 40 ? "…" : "");

    public static string Character(char character) =>
        character is > ' ' and <= '~' ? $"'{character}'" : character == ' ' ? "' ' (a space)" : $"U+{(int)character:X4}";
}
