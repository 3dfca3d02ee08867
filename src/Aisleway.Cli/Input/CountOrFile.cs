using Aisleway.Common;
using Aisleway.Formats;

namespace Aisleway.Cli;

/// <summary>The value of a flag that takes a number of things to draw, or a table of them.</summary>
internal static class CountOrFile
{
    public static T? Read<T>(string? value, Func<TextFile, T> read, Func<int, T> draw)
        where T : class
    {
        if (value is null) return null;
        if (Count(value) is { } count) return draw(count);
        return InputFile.IsBadCount(value)
            ? throw new InputException($"'{value}' is neither a plain whole number nor a file")
            : InputFile.Read(value, read);
    }

    public static string? PathOf(string? value) => Count(value) is null ? value : null;

    public static int? Count(string? value)
    {
        if (value is null || Numbers.Real(value) is not { } count || !double.IsInteger(count) || Numbers.IsAmbiguous(value, '.'))
            return null;
        return Math.Abs(count) <= int.MaxValue
            ? (int)count
            : throw new InputException(
                $"{Quote.Shorten(value)} is too many; the limits are {Limits.Robots} robots and {Limits.Tasks} tasks or orders");
    }
}
