using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Common;

namespace Aisleway.Cli;

/// <summary>The flags that spread a study's runs over machines, and gather the results.</summary>
internal sealed class SpreadFlags(string onMerge)
{
    private const string Json = "--json", Threads = "--threads";

    public Option<bool> Commands { get; } =
        new("--commands") { Description = "Run nothing, and print a command for each run that is left, for GNU parallel." };

    public Option<string> Shard { get; } =
        Flags.Text("--shard", "Make only the K-th of N shares of the runs, counted from 1, as for a Slurm job array.", "K/N");

    public Option<string[]> Merge { get; } =
        new("--merge") { Description = onMerge, HelpName = "DIR…", AllowMultipleArgumentsPerToken = true };

    public Option[] All => [Commands, Shard, Merge];

    public void Check(ParseResult parsed)
    {
        if (All.Count(parsed.Has) > 1) throw new InputException("give only one of --commands, --shard and --merge");
    }

    /// <summary>The share is counted from 0.</summary>
    public (int Share, int Shares) ShareOf(ParseResult parsed)
    {
        if (parsed.GetValue(Shard) is not { } text) return (0, 1);
        return Array.ConvertAll(text.Split('/'), Numbers.Int) is [>= 1 and var share, { } shares] && share <= shares
            ? (share - 1, shares)
            : throw new InputException($"--shard takes K/N with K from 1 to N, such as 3/8, not '{text}'");
    }

    public void PrintCommands(ParseResult parsed, IEnumerable<int> left, int shares)
    {
        var typed = parsed.Tokens.Select(token => token.Value).Where(word => word != Commands.Name && word != Json);
        string[] threads = parsed.GetResult(Threads) is null ? [Threads, "1"] : [];
        string[] commands =
            [.. left.Select(share => ShellCommand.For([.. typed, .. threads, Shard.Name, $"{share + 1}/{shares}"]))];
        var json = new JsonObject { ["commands"] = new JsonArray([.. commands.Select(line => (JsonNode)line)]) };
        if (parsed.GetValue<bool>(Json)) Console.WriteLine(json.ToJsonString());
        else Array.ForEach(commands, Console.WriteLine);
    }

    public void PrintShard(ParseResult parsed, int runsMade)
    {
        var (share, shares) = ShareOf(parsed);
        Console.WriteLine(parsed.GetValue<bool>(Json)
            ? new JsonObject { ["runsMade"] = runsMade }.ToJsonString()
            : $"Shard {share + 1} of {shares} has made {Words.Counted(runsMade, "run")}.");
    }
}
