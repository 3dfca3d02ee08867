using System.IO.Compression;
using System.Net;

namespace Aisleway.Tests;

/// <summary>Writes the least that makes a workbook. Rows are given as lines of comma-separated values.</summary>
public static class Xlsx
{
    private const string Schemas = "http://schemas.openxmlformats.org";

    public static byte[] Of(params (string Title, string Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(path, CompressionLevel.NoCompression).Open());
                writer.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{Schemas}/spreadsheetml/2006/main' "
                    + $"xmlns:r='{Schemas}/officeDocument/2006/relationships'><sheets>"
                    + Each(sheet => $"<sheet name='{sheets[sheet - 1].Title}' sheetId='{sheet}' r:id='s{sheet}'/>")
                    + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>"
                + Each(sheet => $"<Relationship Id='s{sheet}' Target='worksheets/sheet{sheet}.xml' "
                    + $"Type='{Schemas}/officeDocument/2006/relationships/worksheet'/>") + "</Relationships>");
            foreach (var (index, sheet) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet xmlns='{Schemas}/spreadsheetml/2006/main'><sheetData>"
                    + string.Concat(sheet.Rows.Split('\n').Select(Row)) + "</sheetData></worksheet>");
            }
        }
        return bytes.ToArray();
    }

    private static string Row(string values, int index) => $"<row r='{index + 1}'>"
        + string.Concat(values.Split(',').Select(value => value.Length == 0 ? "<c/>"
            : value[0] == '=' ? $"<c><f>{value[1..]}</f><v></v></c>"
        : double.TryParse(value, out _) ? $"<c><v>{value}</v></c>"
            : $"<c t='inlineStr'><is><t>{WebUtility.HtmlEncode(value)}</t></is></c>"))
        + "</row>";
}
