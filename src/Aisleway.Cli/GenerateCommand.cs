using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Pathfinding;

namespace Aisleway.Cli;

internal sealed class GenerateCommand : Command
{
    private readonly Option<string> _blocks = new("--blocks")
    {
        Description = "Print the standard floor, with this many rows and columns of blocks, such as 4x4.",
        HelpName = "RxC",
    };

    private readonly Option<double?> _density = new("--density")
    {
        Description = "With --blocks: the share of slots that hold a shelf. Default 1.",
        HelpName = "D",
    };

    private readonly Option<string> _map = new("--map")
    {
        Description =
            "Write a random map of this width and height, such as 32x32, and a scenario; or a scenario for this .map file.",
        HelpName = "WxH|FILE",
    };

    private readonly Option<double?> _blocked = new("--blocked")
    {
        Description = "With --map WxH: the share of cells that are wall. The rest stay connected. Default 0.",
        HelpName = "SHARE",
    };

    private readonly Option<long> _robots = Flags.Whole("--robots", "With --map: the number of agents.", 1, Limits.Robots);
    private readonly Option<string> _output =
        new("--output") { Description = "With --map: writes NAME.map and NAME.scen.", HelpName = "NAME" };
    private readonly Option<long> _seed = Flags.Seed();
    private readonly Option<bool> _json = Flags.Json();

    public GenerateCommand()
        : base("generate", "Make a warehouse floor for 'run', or a map and scenario for 'solve'.")
    {
        foreach (var option in (Option[])[_blocks, _density, _map, _blocked, _robots, _output, _seed, _json]) Add(option);
        SetAction(Execute);
    }

    private static (int First, int Second)? Size(string text) =>
        text.Split('x', 'X', '×') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int firstSize)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int secondSize)
            ? (firstSize, secondSize)
            : null;

    private int Execute(ParseResult parsed)
    {
        void Forbid(string given, params Option[] others)
        {
            if (Array.Find(others, other => parsed.GetResult(other) is not null) is { } stray)
                throw new InputException($"{stray.Name} does not go with {given}");
        }

        if (parsed.GetValue(_blocks) is { } blocks)
        {
            Forbid("--blocks", _map, _blocked, _robots, _output);
            PrintFloor(parsed, blocks);
        }
        else
        {
            string map = parsed.GetValue(_map) ?? throw new InputException("generate needs --blocks RxC or --map WxH");
            Forbid(Size(map) is null ? "--map FILE" : "--map", Size(map) is null ? [_density, _blocked] : [_density]);
            WriteProblem(parsed, map);
        }
        return ExitStatus.Done;
    }

    private void PrintFloor(ParseResult parsed, string blocks)
    {
        var (rows, columns) = Size(blocks)
            ?? throw new InputException($"--blocks takes rows and columns, such as 4x4, not '{blocks}'");
        var layout = Layout.Blocks(rows, columns, parsed.GetValue(_density) ?? 1, parsed.GetValue(_seed));
        Console.WriteLine(parsed.GetValue(_json)
            ? new JsonObject { ["layout"] = new JsonArray([.. layout.Rows.Select(row => JsonValue.Create(row))]) }.ToJsonString()
            : layout.ToString());
    }

    private void WriteProblem(ParseResult parsed, string sizeOrPath)
    {
        if (parsed.GetValue(_output) is not { } name || parsed.GetValue(_robots) == 0)
            throw new InputException("--map needs --robots N and --output NAME");
        long seed = parsed.GetValue(_seed);
        var size = Size(sizeOrPath);
        var map = size is var (width, height)
            ? RandomProblems.Map(width, height, parsed.GetValue(_blocked) ?? 0, seed)
            : RouteMap.Load(sizeOrPath);
        if (map.Rows is null) throw new InputException("scenarios are generated for grids, not for roadmaps", sizeOrPath);
        var problem = RandomProblems.Agents(map, (int)parsed.GetValue(_robots), seed);
        var (mapPath, scenarioPath) = (size is null ? sizeOrPath : $"{name}.map", $"{name}.scen");

        using OutputFile? mapFile = size is null ? null : new(mapPath), scenarioFile = new(scenarioPath);
        mapFile?.Complete(stream => stream.Write(Encoding.UTF8.GetBytes(MovingAiWriter.Map(map))));
        scenarioFile.Complete(stream =>
            stream.Write(Encoding.UTF8.GetBytes(MovingAiWriter.Scenario(problem, Path.GetFileName(mapPath)))));
        Console.WriteLine(parsed.GetValue(_json)
            ? new JsonObject { ["map"] = mapPath, ["scenario"] = scenarioPath }.ToJsonString()
            : $"Wrote {(size is null ? "" : $"{mapPath} and ")}{scenarioPath}");
    }
}
