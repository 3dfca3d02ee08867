using Spectre.Console;

namespace Aisleway.Cli;

/// <summary>The short table with which a command ends.</summary>
internal static class FigureTable
{
    public static void Print(IEnumerable<(string Figure, string Value, string Note)> rows)
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey).HideHeaders()
            .AddColumn("Figure").AddColumn("Value", column => column.RightAligned()).AddColumn("Note");
        foreach (var (figure, value, note) in rows) table.AddRow(figure, $"[bold]{value}[/]", $"[grey]{note}[/]");
        // A pipe has no width, and the table would otherwise be squeezed to nothing.
        if (Console.IsOutputRedirected) AnsiConsole.Profile.Width = 120;
        AnsiConsole.Write(table);
    }
}
