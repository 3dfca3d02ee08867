namespace Aisleway.Cli;

internal static class ExitStatus
{
    public const int Done = 0, NoAnswer = 1, BadInput = 2;
}
