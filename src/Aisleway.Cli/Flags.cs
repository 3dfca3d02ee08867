using System.CommandLine;
using System.Globalization;
using Aisleway.Formats;

namespace Aisleway.Cli;

/// <summary>Flags that several commands share, and kinds of flag whose refusals say what would do.</summary>
internal static class Flags
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object and nothing else." };

    public static Option<long> Seed() => Whole("--seed", "Fixes every random choice. Default 0.", long.MinValue, long.MaxValue);

    public static Option<long> Threads() => Whole("--threads", "The most threads to use. Default: one a core.", 1, 1024);

    public static Option<long> Horizon(string description) => Whole("--horizon", description, 1, 10_000);

    /// <summary>The value of a flag that takes only numbers above 0, if it was given.</summary>
    public static int? IfGiven(long value) => value > 0 ? (int)value : null;

    public static int ThreadCount(long given) => given > 0 ? (int)given : Environment.ProcessorCount;

    public static Option<string> Output(string name, string description) => Text(name, description, "FILE");

    public static Option<string> Text(string name, string description, string helpName) =>
        new(name) { Description = description, HelpName = helpName };

    /// <summary>Whether a flag was typed, as opposed to standing at its default.</summary>
    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public static Option<long> Whole(string name, string description, long least, long most) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (Numbers.Whole(text) is { } value && value >= least && value <= most) return value;
            result.AddError(
                $"{name} takes a whole number{(least == long.MinValue ? "" : $" from {least} to {most}")}, not '{text}'");
            return 0;
        },
    };

    public static Option<double?> Number(string name, string description, string helpName) => new(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (Numbers.Real(text) is { } value) return value;
            result.AddError($"{name} takes a number, not '{text}'");
            return null;
        },
    };

    /// <summary>The two numbers of a value such as 4x4.</summary>
    public static (int First, int Second)? Size(string text) =>
        text.Split('x', 'X', '×') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int firstSize)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int secondSize)
            ? (firstSize, secondSize)
            : null;

    public static Option<string> Choice(string name, string description, params string[] choices)
    {
        var option = new Option<string>(name) { Description = description, DefaultValueFactory = _ => choices[0] };
        return option.AcceptOnlyFromAmong(choices);
    }

    /// <summary>A file argument. Left alone, the parser would take a mistyped flag for the file's name.</summary>
    public static Argument<string?> File(string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<string?>(name) { Description = description, Arity = arity };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] flag }]) result.AddError($"there is no option '{flag}'");
        });
        return argument;
    }
}
