using System.CommandLine;
using Aisleway;
using Aisleway.Cli;

var root = new RootCommand("Aisleway schedules and routes fleets of warehouse robots.")
{
    new RunCommand(),
    new ServeCommand(),
    new CompareCommand(),
    new LifelongCommand(),
    new SolveCommand(),
    new GenerateCommand(),
    new CheckCommand(),
};
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    foreach (var error in parsed.Errors) Console.Error.WriteLine($"error: {error.Message}");
    var command = parsed.CommandResult.Command;
    Console.Error.WriteLine($"See 'aisleway {(command == root ? "" : command.Name + " ")}--help'.");
    return ExitStatus.BadInput;
}
try
{
    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return ExitStatus.BadInput;
}
