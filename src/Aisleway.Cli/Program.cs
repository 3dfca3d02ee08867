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
try
{
    var parsed = Arguments.Parse(root, args.Length == 0 ? ["--help"] : args);
    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return ExitStatus.BadInput;
}
