using System.CommandLine;
using System.Globalization;
using Aisleway.Formats;
using Aisleway.Warehouses;

namespace Aisleway.Cli;

/// <summary>The argument and flags that describe a fleet and its work.</summary>
internal sealed class FleetFlags
{
    private const int AisleCellsPerRobot = 12, TasksPerRobot = 10, ExamplePickTime = 4;

    private readonly Argument<string?> _layout = Flags.File(
        "layout", "The floor plan: text, CSV, a numeric matrix or a League map. Without one, a built-in example runs.",
            ArgumentArity.ZeroOrOne);

    private readonly Option<string> _robots = new("--robots")
    {
        Description =
            $"A number to place at random, or a CSV file with id,x,y. Default: one for every {AisleCellsPerRobot} aisle cells.",
        HelpName = "N|FILE",
    };

    private readonly Option<string> _tasks = new("--tasks")
    {
        Description =
            "A number to draw at random, or a CSV file with id,x,y and optionally station_x,station_y, release and priority. "
            + $"Default: {TasksPerRobot} a robot.",
        HelpName = "N|FILE",
    };

    private readonly Option<long> _pickTime =
        Flags.Whole("--pick-time", "Steps to stand at the station after arriving. Default 0.", 0, Limits.PickTime);
    private readonly Option<string> _planner = Flags.Choice("--planner", "How paths are planned.", "auto");
    private readonly Option<string> _dispatch =
        Flags.Choice("--dispatch", "How tasks are given to robots.", "auto", "nearest", "hungarian");
    private readonly Option<long> _stepMs = Flags.Whole(
        "--step-ms", "Spend up to N ms a step on a better plan. Without it, a seed always gives the same trace.", 1, 3_600_000);

    private readonly Option<long> _threads = Flags.Threads();
    private readonly Option<long> _seed = Flags.Seed();

    public void AddTo(Command command)
    {
        command.Add(_layout);
        foreach (var option in (Option[])[_robots, _tasks, _pickTime, _planner, _dispatch, _stepMs, _threads, _seed])
            command.Add(option);
    }

    public string? LayoutPath(ParseResult parsed) => parsed.GetValue(_layout);

    public IEnumerable<string?> InputPaths(ParseResult parsed) =>
        new[] { parsed.GetValue(_robots), parsed.GetValue(_tasks) }.Where(value => Count(value) is null).Append(LayoutPath(parsed));

    public Fleet Build(ParseResult parsed)
    {
        long seed = parsed.GetValue(_seed);
        var layout = LayoutPath(parsed) is { } path ? Layout.Load(path) : Example();
        var robots = CountOrFile(parsed.GetValue(_robots), Robot.Load, count => Robot.AtRandom(layout, count, seed))
            ?? Robot.AtRandom(layout, Math.Clamp(layout.AisleCells / AisleCellsPerRobot, 1, Limits.Robots), seed);
        var fleet = new Fleet(layout, robots, OptionsFrom(parsed));
        fleet.Add(CountOrFile(parsed.GetValue(_tasks), PickTask.Load, RandomTasks) ?? RandomTasks(TasksPerRobot * robots.Count));
        return fleet;

        IReadOnlyList<PickTask> RandomTasks(int count) => RandomWorkload.TasksWithinReach(layout, robots, count, seed);
    }

    private FleetOptions OptionsFrom(ParseResult parsed) => new()
    {
        PickTime = LayoutPath(parsed) is null && parsed.GetResult(_pickTime) is null
            ? ExamplePickTime
            : (int)parsed.GetValue(_pickTime),
        Dispatch = Enum.Parse<DispatchPolicy>(parsed.GetRequiredValue(_dispatch), ignoreCase: true),
        Seed = parsed.GetValue(_seed),
        Threads = Flags.ThreadCount(parsed.GetValue(_threads)),
        StepBudget = parsed.GetValue(_stepMs) is > 0 and var milliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null,
        Clock = TimeProvider.System,
    };

    private static IReadOnlyList<T>? CountOrFile<T>(
        string? value, Func<string, IReadOnlyList<T>> load, Func<int, IReadOnlyList<T>> draw) =>
        value is null ? null : Count(value) is { } count ? draw(count) : load(value);

    private static int? Count(string? value)
    {
        if (!double.TryParse(value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out double count)
            || !double.IsFinite(count)) return null;
        return Math.Abs(count) <= int.MaxValue
            ? (int)count
            : throw new InputException(
                $"{Quote.Shorten(value)} is too many; the limits are {Limits.Robots} robots and {Limits.Tasks} tasks");
    }

    private static Layout Example()
    {
        using var reader = new StreamReader(typeof(FleetFlags).Assembly.GetManifestResourceStream("depot.layout")!);
        return Layout.Parse(reader.ReadToEnd());
    }
}
