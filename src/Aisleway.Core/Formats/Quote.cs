namespace Aisleway.Formats;

/// <summary>Makes pieces of input fit to appear in a message.</summary>
internal static class Quote
{
    public static string Shorten(string text) => text.Length <= 40 ? text : $"{text[..40]}…";

    public static string Character(char character) =>
        character is > ' ' and <= '~' ? $"'{character}'" : character == ' ' ? "' ' (a space)" : $"U+{(int)character:X4}";
}
