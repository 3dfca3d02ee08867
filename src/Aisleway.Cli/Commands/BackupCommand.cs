using System.CommandLine;
using System.Text.Json;
using Aisleway.Common;
using Aisleway.Server.Storage;

namespace Aisleway.Cli;

internal sealed class BackupCommand : Command
{
    private readonly Argument<string?> _folder =
        Flags.File("folder", "The data folder: what serve was given as --data.", ArgumentArity.ExactlyOne);

    private readonly Argument<string?> _target =
        Flags.File("target", "A new folder for the copy. To restore, serve a copy of it as --data.", ArgumentArity.ExactlyOne);

    private readonly Option<bool> _json = Flags.Json();

    public BackupCommand()
        : base("backup", "Copy a server's data folder. The server may go on running.")
    {
        Add(_folder);
        Add(_target);
        Add(_json);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        string target = parsed.GetValue(_target)!;
        if (target.Length == 0) throw new InputException("the target's name is empty");
        var backup = Backup.Take(parsed.GetValue(_folder)!, target);
        Console.WriteLine(parsed.GetValue(_json)
            ? JsonSerializer.Serialize(backup, JsonSerializerOptions.Web)
            : $"Copied {Words.Counted(backup.Tasks, "task")} and {Words.Counted(backup.Orders, "order")} to {backup.Folder}");
        return ExitStatus.Done;
    }
}
