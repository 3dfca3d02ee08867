namespace Aisleway.Checking;

/// <summary>A well-formed file describes something that the rules forbid.</summary>
internal sealed class BrokenRuleException(string rule) : Exception(rule);
