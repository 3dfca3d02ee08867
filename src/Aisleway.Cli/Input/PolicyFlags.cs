using System.CommandLine;

namespace Aisleway.Cli;

/// <summary>The flags that start outside programs. They are no scenario settings, so that no file can run a command.</summary>
internal sealed class PolicyFlags
{
    private const double DefaultTimeout = 15, LongestTimeout = 86_400;

    private readonly Option<string> _dispatcher =
        Flags.Text("--dispatch-command", "Let this program give out the tasks. It reads and writes JSON Lines.", "CMD");

    private readonly Option<string> _planner =
        Flags.Text("--planner-command", "Let this program plan the moves. It reads and writes JSON Lines.", "CMD");

    private readonly Option<double?> _timeout =
        Flags.Number("--policy-timeout", $"How long such a program may take over an answer. Default {DefaultTimeout}.", "S");

    public Option[] All => [_dispatcher, _planner, _timeout];

    public bool AreGiven(FlagValues given) => given.Has(_dispatcher) || given.Has(_planner);

    public bool NamesDispatcher(FlagValues given) => given.Has(_dispatcher);

    public OutsidePolicies Read(FlagValues given, CancellationToken cancellation)
    {
        double seconds = given.GetValue(_timeout) ?? DefaultTimeout;
        if (seconds is <= 0 or > LongestTimeout)
            throw new InputException($"--policy-timeout must be above 0 and at most {LongestTimeout} seconds");
        PolicyProgram? ProgramOf(Option<string> flag) => given.GetValue(flag) switch
        {
            null => null,
            var command when string.IsNullOrWhiteSpace(command) => throw new InputException($"{flag.Name} needs a command"),
            var command => new(command, TimeSpan.FromSeconds(seconds), cancellation),
        };
        return new(ProgramOf(_dispatcher), ProgramOf(_planner), cancellation);
    }
}
