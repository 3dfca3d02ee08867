using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Pathfinding;

namespace Aisleway.Cli;

internal sealed class GenerateCommand : Command
{
    private readonly FloorFlags _floor = new("Print");
    private readonly Option<bool> _lanes =
        new("--lanes") { Description = "With --blocks: add one-way roads and a wider station area, for --planner lanes." };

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
        Option[] options =
            [_floor.Blocks, _floor.Density, _floor.Chargers, _lanes, _map, _blocked, _robots, _output, _seed, _json];
        foreach (var option in options) Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        void Forbid(string given, params Option[] others)
        {
            if (Array.Find(others, parsed.Has) is { } stray)
                throw new InputException($"{stray.Name} does not go with {given}");
        }

        if (parsed.GetValue(_floor.Blocks) is not null)
        {
            Forbid("--blocks", _map, _blocked, _robots, _output);
            PrintFloor(parsed);
        }
        else
        {
            string map = parsed.GetValue(_map) ?? throw new InputException("generate needs --blocks RxC or --map WxH");
            Forbid("--map", _floor.Density, _floor.Chargers, _lanes);
            if (Flags.Size(map) is null) Forbid("--map FILE", _blocked);
            WriteProblem(parsed, map);
        }
        return ExitStatus.Done;
    }

    private void PrintFloor(ParseResult parsed)
    {
        var layout = _floor.Draw(FlagValues.Of(parsed), parsed.GetValue(_seed), parsed.GetValue(_lanes));
        Console.WriteLine(parsed.GetValue(_json)
            ? new JsonObject { ["layout"] = new JsonArray([.. layout.Rows.Select(row => JsonValue.Create(row))]) }.ToJsonString()
            : layout.ToString());
    }

    private void WriteProblem(ParseResult parsed, string sizeOrPath)
    {
        if (parsed.GetValue(_output) is not { } name || parsed.GetValue(_robots) == 0)
            throw new InputException("--map needs --robots N and --output NAME");
        long seed = parsed.GetValue(_seed);
        var size = Flags.Size(sizeOrPath);
        var map = size is var (width, height)
            ? RandomProblems.Map(width, height, parsed.GetValue(_blocked) ?? 0, seed)
            : RouteMap.Load(sizeOrPath);
        if (map.Rows is null) throw new InputException("scenarios are generated for grids, not for roadmaps", sizeOrPath);
        var problem = RandomProblems.Agents(map, (int)parsed.GetValue(_robots), seed);
        string mapPath = size is null ? sizeOrPath : $"{name}.map";
        string scenarioPath = $"{name}.scen";

        using var mapFile = size is null ? null : new OutputFile(mapPath);
        using var scenarioFile = new OutputFile(scenarioPath);
        mapFile?.Complete(stream => stream.Write(Encoding.UTF8.GetBytes(MovingAiWriter.Map(map))));
        scenarioFile.Complete(stream =>
            stream.Write(Encoding.UTF8.GetBytes(MovingAiWriter.Scenario(problem, Path.GetFileName(mapPath)))));
        Console.WriteLine(parsed.GetValue(_json)
            ? new JsonObject { ["map"] = mapPath, ["scenario"] = scenarioPath }.ToJsonString()
            : $"Wrote {(size is null ? "" : $"{mapPath} and ")}{scenarioPath}");
    }
}
