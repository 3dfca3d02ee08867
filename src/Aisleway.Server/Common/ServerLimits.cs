namespace Aisleway.Server.Common;

/// <summary>docs/server.md states these for users.</summary>
internal static class ServerLimits
{
    public const int BodyBytes = 8 << 20;
    public const int Batch = 10_000;
    public const int OpenTasks = 200_000;
    public const int Page = 1000;
    public const int EventsKept = 100_000;
    public const double Speed = 1_000_000;

    public static void CheckRoom(int open, int added, string kind)
    {
        if (added > 0 && open + added > OpenTasks)
            throw new RefusalException(
                StatusCodes.Status429TooManyRequests, $"the queue is full: at most {OpenTasks} {kind} may be open");
    }

    public static void CheckBatch(int count, string kind)
    {
        if (count > Batch)
            throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge, $"{count} {kind} are too many for one request; the limit is {Batch}");
    }
}
