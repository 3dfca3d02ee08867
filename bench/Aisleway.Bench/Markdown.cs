namespace Aisleway.Bench;

/// <summary>Prints results as tables that can go straight into the docs.</summary>
internal static class Markdown
{
    public static void Header(params string[] names)
    {
        Console.WriteLine();
        Row(names);
        Row([.. names.Select((_, column) => column == 0 ? "---" : "---:")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Ratio(double ours, double? theirs) => theirs > 0 ? $"{ours / theirs:N2}" : "–";
}
