using System.CommandLine;
using Aisleway.Formats;

namespace Aisleway.Cli;

/// <summary>Parses a command line, and says what is wrong with it.</summary>
internal static class Arguments
{
    /// <exception cref="InputException">The arguments will not do.</exception>
    public static ParseResult Parse(Command root, string[] arguments)
    {
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0) return parsed;
        var command = parsed.CommandResult.Command;
        string[] flags = [.. command.Options.Select(option => option.Name)];
        var names = arguments.Select(argument => argument.Split('=')[0]);
        string? unknownFlag = names.FirstOrDefault(name => name is ['-', '-', _, ..] && !flags.Contains(name));
        string cause = unknownFlag switch
        {
            _ when command == root && arguments is [[not '-', ..] name, ..] =>
                $"there is no command '{name}'{Spelling.Suggestion(name, root.Subcommands.Select(known => known.Name))}",
            { } flag => $"there is no option '{flag}'{Spelling.Suggestion(flag, flags)}",
            null => string.Join("\nerror: ", parsed.Errors.Select(error => error.Message)),
        };
        throw new InputException($"{cause}\nSee 'aisleway {(command == root ? "" : command.Name + " ")}--help'.");
    }
}
