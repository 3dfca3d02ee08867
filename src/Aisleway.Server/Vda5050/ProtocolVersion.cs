using System.Text.RegularExpressions;

namespace Aisleway.Server.Vda5050;

/// <summary>A version of VDA 5050 that we speak, as a message's header gives it.</summary>
internal sealed partial record ProtocolVersion(string Text)
{
    public static ProtocolVersion Usual { get; } = new("2.1.0");

    /// <summary>The 2.0 schemas spell some keys in two ways, and robots follow either spelling.</summary>
    public bool Is20 => Text.StartsWith("2.0", StringComparison.Ordinal);

    public bool Is3 => Text.StartsWith('3');

    public static ProtocolVersion? Parse(string? text) => text is not null && Known().IsMatch(text) ? new(text) : null;

    public override string ToString() => Text;

    [GeneratedRegex(@"^(2\.[01]|3\.0)\.\d+\z")]
    private static partial Regex Known();
}
