using System.Security.Cryptography;
using System.Text;

namespace Aisleway.Server.Api;

/// <summary>
/// Lets a token be pasted into the console's link as it is. Read as an ordinary query, its + would be a space, its &amp; would
/// end it, and its % would begin an escape.
/// </summary>
internal sealed class TokenLink(string? token)
{
    private const string Key = "token", Start = $"?{Key}=";

    /// <summary>What to add to the console's address. The token itself is left out, as this ends up in logs.</summary>
    public string Template => token switch
    {
        null => "",
        // A browser sends nothing after a #.
        _ when token.Contains('#', StringComparison.Ordinal) => $"{Start}YOUR_TOKEN (with %23 for each #)",
        _ => $"{Start}YOUR_TOKEN",
    };

    /// <summary>A middleware that escapes a pasted token properly. It lets nobody in, and leaves any other query alone.</summary>
    public Task Escape(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        string query = request.QueryString.Value ?? "";
        if (token is not null && query.StartsWith(Start, StringComparison.Ordinal) && IsPasted(token, query[Start.Length..]))
            request.QueryString = QueryString.Create(Key, token);
        return next(context);
    }

    // A browser escapes some characters by itself, so both sides are compared without escapes.
    private static bool IsPasted(string token, string text) =>
        CryptographicOperations.FixedTimeEquals(Unescaped(token), Unescaped(text));

    private static byte[] Unescaped(string text) => Encoding.UTF8.GetBytes(Uri.UnescapeDataString(text));
}
