namespace Aisleway;

/// <summary>A user's own dispatcher or planner has failed, or given an answer that breaks a rule.</summary>
public sealed class PolicyException : Exception
{
    internal PolicyException(string message)
        : base(message)
    {
    }
}
