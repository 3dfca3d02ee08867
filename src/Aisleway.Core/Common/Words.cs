namespace Aisleway.Common;

internal static class Words
{
    /// <summary>Such as "1 robot" and "1,200 robots".</summary>
    public static string Counted(long count, string thing) => $"{count:N0} {thing}{(count == 1 ? "" : "s")}";

    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
