using System.Text.Json.Nodes;

namespace Aisleway.Viewer;

internal static class SizePage
{
    public static void Write(Stream output, string title, JsonObject answer, Floor drawn, Floor? used)
    {
        ReportPage.Write(output, "sweep-report", title, answer);
    }
}
