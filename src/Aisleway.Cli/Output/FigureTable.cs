using Spectre.Console;

namespace Aisleway.Cli;

/// <summary>The short table with which a command ends.</summary>
internal static class FigureTable
{
    private const int PipeWidth = 120;

    public static void Print(IEnumerable<(string Figure, string Value, string Note)> rows)
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey).HideHeaders()
            .AddColumn("Figure").AddColumn("Value", column => column.RightAligned()).AddColumn("Note");
        foreach (var (figure, value, note) in rows) table.AddRow(figure, $"[bold]{value}[/]", $"[grey]{note}[/]");
        Write(table);
    }

    /// <summary>Prints a table whose first column names its rows.</summary>
    public static void Print(string[] headings, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey).AddColumn(headings[0].EscapeMarkup());
        foreach (string heading in headings.Skip(1)) table.AddColumn(heading.EscapeMarkup(), column => column.RightAligned());
        foreach (string[] row in rows) table.AddRow([.. row.Select(value => value.EscapeMarkup())]);
        Write(table);
    }

    /// <summary>A share as a percentage, which reads 100% only if it is.</summary>
    public static string ShareRoundedDown(double share) => $"{Math.Floor(1000 * (decimal)share) / 10:0.#}%";

    private static void Write(Table table)
    {
        // A pipe has no width, and the table would otherwise be squeezed to nothing.
        if (Console.IsOutputRedirected) AnsiConsole.Profile.Width = PipeWidth;
        AnsiConsole.Write(table);
    }
}
