using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Aisleway.Common;
using Aisleway.Formats;

namespace Aisleway.Cli;

/// <summary>Flags that several commands share, and kinds of flag whose refusals say what would do.</summary>
internal static class Flags
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object and nothing else." };

    public static Option<string> Places() => Text(
        "--places", "A table with node,kind, which gives a site shelves: shelf, slot, pick, replenish, charger or park.", "FILE");

    public static Option<double?> ShelfRadius() =>
        Number("--shelf-radius", $"The radius of the disc that a shelf fills. Default {Site.UsualRadius}.", "M");

    public static Option<string> VehicleType() =>
        Text("--vehicle-type", "Of a LIF file's vehicle types, the one to use. Default: the one that may drive most.", "ID");

    public static Option<string> OrderResults() =>
        Output("--order-results", "Write a row for each order: order,release,due,done,missing.");

    public static Option<string> Prices() =>
        Text("--prices", "A table with item,price, for the items station, charger, picker_hour, years and days.", "FILE");

    public static Option<double?> OnTime() =>
        Percent("--on-time", $"The orders that must be done by their due times. Default {Sweep.DefaultOnTime}.", 0, 100);

    public static Option<long> Seed() => Whole("--seed", "Fixes every random choice. Default 0.", long.MinValue, long.MaxValue);

    public static Option<long> Seeds(int usual) =>
        Whole("--seeds", $"How many seeds to run, counting up from --seed. Default {usual}.", 1, 10_000);

    public static Option<long> Threads() => Whole("--threads", "The most threads to use. Default: one a core.", 1, 1024);

    public static Option<long> Steps(string description) =>
        Whole("--steps", $"{description} In real time it counts ticks, usually of 0.2 s.", 0, int.MaxValue);

    public static int LastStep(this FlagValues given, Option<long> steps) =>
        given.Has(steps) ? (int)given.GetValue(steps) : int.MaxValue;

    /// <summary>A flag's name as a key in JSON.</summary>
    public static string KeyOf(Option flag) => string.Concat(
        flag.Name[2..].Split('-').Select((word, index) => index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));

    /// <summary>What a text stands for as a flag's value.</summary>
    /// <exception cref="InputException">The flag does not take it.</exception>
    public static object ValueOf(Option flag, string text) => flag switch
    {
        IParsedFlag parser => parser.ValueOf(text),
        Option<bool> => bool.TryParse(text, out bool isOn)
            ? isOn
            : throw new InputException($"{flag.Name} takes true or false, not '{text}'"),
        _ => text,
    };

    public static Option<long> Horizon(string description) => Whole("--horizon", description, 1, 10_000);

    /// <summary>The value of a flag that takes only numbers above 0, if it was given.</summary>
    public static int? IfGiven(long value) => value > 0 ? (int)value : null;

    public static int ThreadCount(long given) => given > 0 ? (int)given : Environment.ProcessorCount;

    public static Option<string> Output(string name, string description) => Text(name, description, "FILE");

    public static Option<string> Text(string name, string description, string helpName) =>
        new(name) { Description = description, HelpName = helpName };

    /// <summary>Whether a flag was typed, as opposed to standing at its default.</summary>
    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public static Option<long> Whole(string name, string description, long least, long most)
    {
        string range = least == long.MinValue ? "" : $" from {least} to {most}";
        long Parse(string text) => Numbers.Whole(text) is { } value && value >= least && value <= most
            ? value
            : throw new InputException($"{name} takes a whole number{range}, not '{text}'");
        return new ParsedFlag<long>(name, description, "N", Parse);
    }

    public static Option<double?> Number(string name, string description, string helpName) =>
        new ParsedFlag<double?>(name, description, helpName, text =>
            Numbers.Real(text) ?? throw new InputException($"{name} takes a number, not '{text}'"));

    public static Option<double?> Time(string name, string description, long least, long most) =>
        new ParsedFlag<double?>(name, description, "N", text => Numbers.Real(text) is { } value && value >= least && value <= most
            ? value
            : throw new InputException($"{name} takes a number from {least} to {most}, not '{text}'"));

    public static Option<double?> Percent(string name, string description, double least, double most) =>
        new ParsedFlag<double?>(name, description, "PERCENT", text =>
            Numbers.Real(text.TrimEnd('%')) is { } value && value >= least && value <= most
                ? value
                : throw new InputException($"{name} takes a percentage from {least} to {most}, not '{text}'"));

    /// <summary>The two numbers of a value such as 4x4.</summary>
    public static (int First, int Second)? Size(string text) =>
        text.Split('x', 'X', '×') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int firstSize)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int secondSize)
            ? (firstSize, secondSize)
            : null;

    /// <summary>A flag that takes one of some words, in any case. The first is the default.</summary>
    public static Option<string> Choice(string name, string description, params string[] choices)
    {
        var option = OptionalChoice(name, description, choices);
        option.DefaultValueFactory = _ => choices[0];
        return option;
    }

    public static Option<string> OptionalChoice(string name, string description, params string[] choices) =>
        new ParsedFlag<string>(name, description, string.Join('|', choices), text =>
            Array.Find(choices, choice => Spelling.Key(choice) == Spelling.Key(text)) ?? throw new InputException(
                $"{name} takes one of {string.Join(", ", choices)}, not '{text}'{Spelling.Suggestion(text, choices)}"));

    public static Argument<string?> File(string name, string description, ArgumentArity arity) =>
        new(name) { Description = description, Arity = arity, Validators = { RefuseFlags } };

    /// <summary>Left alone, the parser would take a mistyped flag for a file's name.</summary>
    public static void RefuseFlags(ArgumentResult files)
    {
        if (files.Tokens.FirstOrDefault(token => token.Value is ['-', '-', ..]) is { } flag)
            files.AddError($"there is no option '{flag}'");
    }
}
