using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Aisleway.Cli;

/// <summary>The help of the commands that take a fleet's many flags: in groups, with the common flags first.</summary>
internal sealed class GroupedHelp : SynchronousCommandLineAction
{
    private const int DescriptionColumn = 30, UsualWidth = 120, LeastWidth = 70;

    private const string Common =
        "--robots --robot-types --orders --stock --shifts --prices --tasks --target --port --data --real-time --report --json";

    private const string TimeNote =
        "These times, and those in tables, are seconds in real time: with --real-time, on a site, and in a sweep of orders. "
        + "Otherwise they are steps, and a step is the time in which a robot drives one cell.";

    // A flag in none of these is one of the command's own.
    private static readonly (string Title, string Flags)[] _groups =
    [
        ("The floor", "--scenario --legend --stations --blocks --density --chargers --elevator-time"),
        ("Sites: LIF, openTCS and RAWSim-O", "--places --shelf-radius --robot-radius --action-time --vehicle-type"),
        ("Which orders, and when", "--day --peak-hour --all-at-once --lead-time --growth --skip-short --columns --date-order"),
        (
            "Picking",
            "--order-slots --unit-time --line-time --put-time --pick-time "
            + "--pick-distribution --pickers --backlog --hold-time --order-rules --share-trips --receipts --shelf-capacity "
            + "--reslot"),
        ("Speeds, which each imply --real-time", "--cell-size --top-speed --acceleration --turn-rate --lift-time --step-time"),
        (
            "Batteries and breakdowns",
            "--battery --move-cost --loaded-move-cost --charge-rate --faults --fault-rate --fault-duration"),
        (
            "Planning",
            "--seed --turning --planner --dispatch --zone-size --zone-solver --step-ms --threads --dispatch-command "
            + "--planner-command --policy-timeout"),
    ];

    public override bool ClearsParseErrors => true;

    public static void Install(RootCommand root) => root.Options.OfType<HelpOption>().Single().Action = new GroupedHelp();

    public override int Invoke(ParseResult parseResult)
    {
        var command = parseResult.CommandResult.Command;
        var flags = command.Options.ToDictionary(flag => flag.Name);
        if (!flags.ContainsKey("--orders")) return new HelpAction().Invoke(parseResult);

        Console.WriteLine($"{command.Description}\n\nUsage: aisleway {command.Name} [{command.Arguments[0].Name}] [options]");
        PrintEntry(command.Arguments[0].Name, command.Arguments[0].Description);
        List<Option> Take(string names) =>
            [.. names.Split(' ').Select(name => flags.Remove(name, out var flag) ? flag : null).OfType<Option>()];
        var common = Take(Common);
        var groups = Array.ConvertAll(_groups, group => (group.Title, Flags: Take(group.Flags)));
        PrintGroup("Common options", common);
        PrintGroup($"More for {command.Name}", [.. command.Options.Where(flag => flags.ContainsKey(flag.Name))]);
        foreach (var (title, members) in groups) PrintGroup(title, members);
        Console.WriteLine();
        PrintEntry("* Seconds or steps", TimeNote);
        return 0;
    }

    private static void PrintGroup(string title, List<Option> flags)
    {
        if (flags.Count > 0) Console.WriteLine($"\n{title}:");
        foreach (var flag in flags)
            PrintEntry(flag.HelpName is { } value ? $"{flag.Name} {value}" : flag.Name, DescriptionOf(flag));
    }

    private static string? DescriptionOf(Option flag) =>
        flag is Option<string> { HasDefaultValue: true }
            ? $"{flag.Description} Default {flag.GetDefaultValue()}."
            : flag.Description;

    private static void PrintEntry(string label, string? description)
    {
        int width = Console.IsOutputRedirected ? UsualWidth : Math.Clamp(Console.WindowWidth - 1, LeastWidth, UsualWidth);
        string line = $"  {label} ";
        foreach (var (index, word) in (description ?? "").Split(' ').Index())
        {
            if (index == 0 ? line.Length >= DescriptionColumn : line.Length + word.Length >= width)
            {
                Console.WriteLine(line.TrimEnd());
                line = "";
            }
            line = $"{line.PadRight(DescriptionColumn - 1)} {word}";
        }
        Console.WriteLine(line);
    }
}
