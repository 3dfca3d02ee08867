using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace Aisleway.Viewer;

/// <summary>The page round a drawing of a floor or a site: its title, counts and findings.</summary>
internal static partial class PlanPage
{
    /// <summary>In pixels, the room for a drawing on a sheet of A4.</summary>
    public const int SheetWidth = 680, SheetHeight = 900;

    /// <summary>The title and the findings are plain text, and the rest is markup.</summary>
    public static void Write(Stream output, string title, string size, string figures, IEnumerable<string> findings, string plan)
    {
        string page = Placeholder().Replace(ReportPage.Text("floor.html"), match => match.Groups[1].Value switch
        {
            "title" => Escaped(title),
            "style" => ReportPage.Text("viewer.css"),
            "paper" => ReportPage.Text("paper.css"),
            "size" => size,
            "figures" => figures,
            "findings" => string.Concat(findings.Select(finding => $"<p>{Escaped(finding)}</p>")),
            _ => plan,
        });
        output.Write(Encoding.UTF8.GetBytes(page));
    }

    public static string Escaped(string text) => WebUtility.HtmlEncode(text);

    public static string Figure(string? colour, string name, int count, string note) =>
        $"<div><dt>{(colour is null ? "" : $"<i class='swatch' style='background:var(--{colour})'></i>")}{name}</dt>"
        + $"<dd>{count:N0}<small>{Escaped(note)}</small></dd></div>";

    [GeneratedRegex(@"\{\{(title|style|paper|size|figures|findings|plan)\}\}")]
    private static partial Regex Placeholder();
}
