using System.CommandLine;

namespace Aisleway.Cli;

internal interface IParsedFlag
{
    /// <exception cref="InputException">The text will not do.</exception>
    object ValueOf(string text);
}

/// <summary>A flag with a parser of its own, which also serves for the values in a scenario file or a sweep's list.</summary>
internal sealed class ParsedFlag<T> : Option<T>, IParsedFlag
{
    private readonly Func<string, T> _parse;

    public ParsedFlag(string name, string description, string helpName, Func<string, T> parse)
        : base(name)
    {
        _parse = parse;
        Description = description;
        HelpName = helpName;
        CustomParser = result =>
        {
            try
            {
                return parse(string.Join(',', result.Tokens.Select(token => token.Value)));
            }
            catch (InputException objection)
            {
                result.AddError(objection.Message);
                return default;
            }
        };
    }

    public object ValueOf(string text) => _parse(text)!;
}
