using System.Globalization;

namespace Aisleway.Checking;

/// <summary>A well-formed file describes something that the rules forbid.</summary>
internal sealed class BrokenRuleException(string rule) : Exception(rule)
{
    /// <summary>A number as a broken rule gives it.</summary>
    public static string Text(double number) => Math.Round(number, 4).ToString(CultureInfo.InvariantCulture);
}
