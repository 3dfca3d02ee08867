namespace Aisleway;

/// <summary>Where a piece of input came from, so that whoever finds fault with it can name the place.</summary>
internal readonly record struct Origin(string? File, int? Line)
{
    public InputException Refuse(string cause) => new(cause, File, Line);
}
