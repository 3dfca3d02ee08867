using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Aisleway.Cli;

internal sealed class GenerateCommand : Command
{
    private readonly Option<string> _blocks = new("--blocks")
    {
        Description = "Rows and columns of blocks, such as 4x4.",
        HelpName = "RxC",
        Required = true,
    };

    private readonly Option<double> _density = new("--density")
    {
        Description = "The share of slots that hold a shelf.",
        HelpName = "D",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<long> _seed = Flags.Seed();
    private readonly Option<bool> _json = Flags.Json();

    public GenerateCommand()
        : base("generate", "Print the standard floor: blocks of 2 x 4 shelves, with stations down the right edge.")
    {
        foreach (var option in (Option[])[_blocks, _density, _seed, _json]) Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        string blocks = parsed.GetRequiredValue(_blocks);
        if (blocks.Split('x', 'X', '×') is not [var down, var across]
            || !int.TryParse(down, CultureInfo.InvariantCulture, out int rows)
            || !int.TryParse(across, CultureInfo.InvariantCulture, out int columns))
        {
            throw new InputException($"--blocks takes rows and columns, such as 4x4, not '{blocks}'");
        }
        var layout = Layout.Blocks(rows, columns, parsed.GetValue(_density), parsed.GetValue(_seed));
        Console.WriteLine(parsed.GetValue(_json)
            ? new JsonObject { ["layout"] = new JsonArray([.. layout.Rows.Select(row => JsonValue.Create(row))]) }.ToJsonString()
            : layout.ToString());
        return ExitStatus.Done;
    }
}
