namespace Aisleway.Server.Common;

/// <summary>A request that cannot be met, with the status and cause that its sender gets.</summary>
internal sealed class RefusalException(int status, string cause) : Exception(cause)
{
    public int Status { get; } = status;

    /// <summary>The cause in words for a person, where the message speaks of the API.</summary>
    public string? Cause { get; init; }

    public static RefusalException NoSuch(string kind, string id) =>
        new(StatusCodes.Status404NotFound, $"there is no {kind} '{id}'");

    public static RefusalException Conflict(string cause, string? forPrograms = null) =>
        new(StatusCodes.Status409Conflict, cause + forPrograms) { Cause = forPrograms is null ? null : cause };
}
