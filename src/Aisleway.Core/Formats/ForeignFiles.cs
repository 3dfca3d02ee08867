using System.Text;
using System.Text.RegularExpressions;

namespace Aisleway.Formats;

/// <summary>Knows other programs' files by their beginnings, to say what they are and what to do instead.</summary>
internal static partial class ForeignFiles
{
    private const int Looked = 1 << 14;
    private const string Redraw =
        "Draw the floor in a spreadsheet or as text, a cell for each shelf-sized square (see docs/formats.md)";
    private const string RosRemedy = "Aisleway does not read those, as they show no shelves or stations. "
        + Redraw + "; for 'solve', write the free cells as a Moving AI .map";

    public enum Wanted
    {
        Layout,
        Map,
        LeagueProblem,
    }

    /// <summary>Refuses a file that is not text, and no workbook that can be read.</summary>
    public static void RefuseBinary(ReadOnlySpan<byte> bytes, string? name)
    {
        string start = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 100)]);
        string? cause = bytes switch
        {
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "this is an old or a password-protected workbook; save it as plain xlsx or CSV",
            [(byte)'P', (byte)'K', ..] when start.Contains("opendocument") => "this is an OpenDocument file; save it as xlsx",
            [0x1F, 0x8B, ..] => "this file is packed with gzip; unpack it first",
            _ when Pixmap().IsMatch(start) => $"this is a PGM image, as a ROS occupancy map has. {RosRemedy}",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] =>
                $"this is a picture, which is not read. {Redraw}",
            _ when start.StartsWith("%PDF", StringComparison.Ordinal) => $"this is a PDF file, which is not read. {Redraw}",
            _ when CadDrawing().IsMatch(start) => $"this is a CAD drawing, which is not read. {Redraw}",
            _ => null,
        };
        if (cause is not null) throw new InputException(cause, name);
    }

    public static void RefuseSchema(TextFile file)
    {
        if (JsonSchemaKey().IsMatch(file.Text.AsSpan(0, Math.Min(file.Text.Length, Looked))))
            throw file.Refuse("this is a JSON schema, which only describes a format; give a file that is written in that format");
    }

    /// <summary>Refuses a text that is known to be of another kind than is wanted.</summary>
    public static void Refuse(TextFile file, Wanted wanted)
    {
        RefuseSchema(file);
        string start = file.Text[..Math.Min(file.Text.Length, Looked)];
        string name = Path.GetFileName(file.Name) ?? "FILE";
        string? cause = start switch
        {
            _ when RosImage().IsMatch(start) && RosScale().IsMatch(start) => $"this is a ROS occupancy map. {RosRemedy}",
            _ when RawSimO().IsMatch(start) => "this is a RAWSim-O configuration, which Aisleway does not read. "
                + "Let RAWSim-O generate the floor, and give the instance (.xinst) that it saves",
            _ when SiteFormats.KindOf(file) is { } kind =>
                $"this is {kind}, which holds a site in metres. This command does not take sites; "
                + "run, sweep, serve, show and export do",
            _ when wanted != Wanted.LeagueProblem && LeagueKey().IsMatch(start) =>
                $"this is a League of Robot Runners problem; run it with 'aisleway lifelong {name}'",
            _ when wanted != Wanted.Map && YamlInstance.IsOne(file) =>
                $"this is a libMultiRobotPlanning instance; plan it with 'aisleway solve {name}'",
            _ when wanted != Wanted.Map && AgentRow().IsMatch(start) =>
                $"this is a Moving AI scenario; plan it with 'aisleway solve MAP {name}'",
            _ when wanted == Wanted.Layout && !file.IsSheet && IsTable(start) =>
                "this is a table, not a floor plan; give the layout first, and the table with --orders, --tasks or --robots",
            _ when start.AsSpan().TrimStart().StartsWith("<?xml") =>
                "this is an XML file of a kind that Aisleway does not read here",
            _ => null,
        };
        if (cause is not null) throw file.Refuse(cause);
    }

    [GeneratedRegex(@"\AP[25]\s+(#.*\s+)*[0-9]+\s+([0-9]+|\z)|\AP[25]\r?\n# ?\w{3}")]
    private static partial Regex Pixmap();

    [GeneratedRegex(@"\AAC10[0-9]{2}\0|\A\s*0\r?\nSECTION")]
    private static partial Regex CadDrawing();

    private static bool IsTable(string start) => start.Split('\n', 2)[0].Split(',', ';', '\t').Select(Spelling.Key)
        .Intersect(["ID", "X", "Y", "ORDER", "ORDERNO", "SKU", "QTY", "QUANTITY", "UNITS", "LOCATION"]).Count() > 2;

    [GeneratedRegex(@"\bimage""?\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex RosImage();

    [GeneratedRegex(@"\b(resolution|occupied_thresh)""?\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex RosScale();

    [GeneratedRegex(@"<(LayoutConfiguration|SettingConfiguration|ControlConfiguration)[\s>]")]
    private static partial Regex RawSimO();

    [GeneratedRegex(@"""\$schema""\s*:\s*""https?://json-schema\.org/")]
    private static partial Regex JsonSchemaKey();

    [GeneratedRegex(@"""(mapFile|agentFile)""\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex LeagueKey();

    [GeneratedRegex(@"\A\s*version [0-9.]+\s+[0-9]+\s.*\.map\s", RegexOptions.IgnoreCase)]
    private static partial Regex AgentRow();
}
