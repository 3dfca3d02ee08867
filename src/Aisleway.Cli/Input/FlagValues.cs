using System.CommandLine;

namespace Aisleway.Cli;

/// <summary>The typed values of the flags that are given, by name. A command line, a scenario file or a sweep gives them.</summary>
internal sealed class FlagValues(IEnumerable<KeyValuePair<string, object>> values)
{
    private readonly OrderedDictionary<string, object> _values = new(values);

    /// <summary>The flags' names, without the layout's.</summary>
    public IEnumerable<string> Flags => _values.Keys.Where(name => name != ScenarioFile.LayoutKey);

    /// <summary>The file of the floor.</summary>
    public string? Layout => GetValue<string>(ScenarioFile.LayoutKey);

    public static FlagValues Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var flags = command.Options.Where(parsed.Has)
            .Select(flag => KeyValuePair.Create(flag.Name, parsed.GetResult(flag)!.GetValueOrDefault<object>()));
        var layout = command.Arguments.OfType<Argument<string?>>().FirstOrDefault(file => file.Name == ScenarioFile.LayoutKey);
        return new FlagValues(flags).With(ScenarioFile.LayoutKey, layout is null ? null : parsed.GetValue(layout));
    }

    public bool Has(Option flag) => Has(flag.Name);

    public bool Has(string flag) => _values.ContainsKey(flag);

    public T? GetValue<T>(Option<T> flag) => GetValue<T>(flag.Name);

    public T? GetValue<T>(string flag) => _values.TryGetValue(flag, out object? value) ? (T)value : default;

    /// <summary>The same with another value for a flag or, given null, without that flag.</summary>
    public FlagValues With(string flag, object? value)
    {
        var others = _values.Where(entry => entry.Key != flag);
        return new(value is null ? others : others.Append(new(flag, value)));
    }

    /// <summary>The same, and those of some other values whose flags are not given here.</summary>
    public FlagValues Over(IEnumerable<KeyValuePair<string, object>> basis) => new(_values.UnionBy(basis, entry => entry.Key));
}
