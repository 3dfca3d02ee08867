using System.Text;
using Aisleway.Floors;
using Aisleway.Formats.Drawings;
using Spectre.Console;

namespace Aisleway.Cli;

/// <summary>Prints a floor, a character a cell, between rulers that name the cells as its drawing does.</summary>
internal static class FloorDisplay
{
    private const char Unreachable = '!';

    public static void Print(string name, FloorSurvey survey)
    {
        var layout = survey.Layout;
        Console.WriteLine($"{name}: {survey.Size}\n");
        int margin = Enumerable.Range(0, layout.Rows.Count).Max(row => survey.RowName(row).Length) + 1;
        if (Console.IsOutputRedirected || margin + layout.Width < Console.WindowWidth) PrintCells(survey, margin);
        else Console.WriteLine("The floor is wider than this window; --report FILE.html draws it as a page.");
        Console.WriteLine();
        var rows = survey.Kinds.Select(
            kind => (Figure: $"{kind.Tile} {kind.Name}", Value: $"{kind.Count:N0}", Note: DrawnAs(kind.DrawnAs)));
        if (survey.Unreachable.Length > 0)
            rows = rows.Append(($"{Unreachable} Unreachable", $"{survey.Unreachable.Length:N0}", ""));
        FigureTable.Print(rows);
        foreach (string finding in survey.Findings()) Console.WriteLine(finding);
        string level = layout.Levels > 1 ? " on level 0" : "";
        if (layout.Labels.AddressOf is { } addressOf)
            Console.WriteLine($"In tables and traces, {addressOf(default)} is x = 0, y = 0{level}.");
    }

    private static string DrawnAs(string marks) => marks.Length == 0 ? "" : $"drawn as {marks}".EscapeMarkup();

    private static void PrintCells(FloorSurvey survey, int margin)
    {
        var layout = survey.Layout;
        char[][] rows = [.. layout.Rows.Select(row => row.ToCharArray())];
        foreach (var (x, row) in survey.Unreachable.Select(layout.Grid.Locate)) rows[row][x] = Unreachable;
        foreach (var (index, row) in rows.Index())
        {
            if (index % layout.Height == 0) PrintHeading(survey, index / layout.Height, margin);
            Write($"[grey]{survey.RowName(index).PadLeft(margin - 1)}[/] {Coloured(row)}");
        }
    }

    private static void PrintHeading(FloorSurvey survey, int level, int margin)
    {
        string sheet = survey.Drawn.Sources[level].Source is { } source ? $", in the sheet '{source.Title}'" : "";
        if (survey.Layout.Levels > 1) Console.WriteLine($"{(level > 0 ? "\n" : "")}Level {level}{sheet}");
        // A column's name is written downwards.
        string[] columns = [.. Enumerable.Range(0, survey.Layout.Width).Select(x => survey.ColumnName(x, level))];
        int depth = columns[^1].Length;
        for (int line = 0; line < depth; line++)
            Write($"[grey]{new string(' ', margin)}{string.Concat(columns.Select(column => column.PadLeft(depth)[line]))}[/]");
    }

    private static string Coloured(ReadOnlySpan<char> row)
    {
        var text = new StringBuilder();
        while (!row.IsEmpty)
        {
            int run = row.IndexOfAnyExcept(row[0]) is > 0 and var length ? length : row.Length;
            text.Append('[').Append(StyleOf(row[0])).Append(']').Append(row[..run]).Append("[/]");
            row = row[run..];
        }
        return text.ToString();
    }

    private static string StyleOf(char tile) => tile switch
    {
        Unreachable => "bold white on red",
        Tile.Shelf or Tile.EmptySlot => "blue",
        Tile.Station or Tile.Replenishment => "bold green",
        Tile.Charger => "bold yellow",
        Tile.Elevator => "bold magenta",
        Tile.Floor => "grey",
        _ => "default",
    };

    // A pipe has no width, and the rows would be wrapped at a guessed one.
    private static void Write(string markup)
    {
        if (Console.IsOutputRedirected) Console.WriteLine(markup.RemoveMarkup());
        else AnsiConsole.MarkupLine(markup);
    }
}
