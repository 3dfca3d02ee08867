using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace Aisleway.Formats;

/// <summary>Turns the sheets of an xlsx file into tab-separated text, so that every reader takes them as it takes CSV.</summary>
internal static class Workbook
{
    private const long MostUnpackedBytes = 4L * Limits.FileBytes;

    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The visible sheets that hold anything. A row's line is its number in the sheet.</summary>
    public static List<(string Title, string Text)> Sheets(byte[] bytes, string? name, List<string> notes)
    {
        // The reader looks up a code page as it starts. This adds to the encodings at hand, and changes none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        List<(string, string)> sheets = [];
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries.Sum(entry => entry.Length) > MostUnpackedBytes) throw TooLarge(name);
            var parts = archive.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal));
            if (parts.Select(UnsavedFormula).FirstOrDefault(cell => cell is not null) is { } address)
                notes.Add($"formulas, as in {address}, have no saved value and count as blank; save the file from a spreadsheet");
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            do
            {
                if (reader.VisibleState == "visible" && TextOf(reader, name) is { } text) sheets.Add((reader.Name ?? "", text));
            }
            while (reader.NextResult());
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The reader has no one kind of exception for a damaged file.
            throw new InputException("this is an archive or a damaged workbook, not an xlsx file that can be read", name);
        }
        return sheets.Count > 0 ? sheets : throw new InputException("the workbook is empty, or is no xlsx file", name);
    }

    // Scripts write formulas without working them out, and the reader cannot tell those from empty cells.
    private static string? UnsavedFormula(ZipArchiveEntry sheet)
    {
        using var xml = XmlReader.Create(sheet.Open(), new() { CloseInput = true });
        string? cell = null;
        bool isPending = false;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "c"):
                    // A formula that gives text may give none.
                    cell = xml.GetAttribute("t") == "str" ? null : xml.GetAttribute("r") ?? "a cell";
                    break;
                case (XmlNodeType.Element, "f"):
                    isPending = cell is not null;
                    break;
                case (XmlNodeType.Element, "v"):
                    isPending &= xml.ReadString().Length == 0;
                    break;
                case (XmlNodeType.EndElement, "c") when isPending:
                    return cell;
            }
        }
        return null;
    }

    private static string? TextOf(IExcelDataReader sheet, string? name)
    {
        if ((long)sheet.RowCount * sheet.FieldCount > Limits.FileBytes / 4) throw TooLarge(name);
        List<string> rows = [];
        long size = 0;
        while (sheet.Read())
        {
            rows.Add(string.Join('\t', Enumerable.Range(0, sheet.FieldCount).Select(column => Field(sheet, column))).TrimEnd('\t'));
            size += rows[^1].Length;
            if (size > Limits.FileBytes) throw TooLarge(name);
        }
        // A table or a floor need not begin in column A.
        int? margin = rows.Where(row => row.Length > 0).Min(row => (int?)row.AsSpan().IndexOfAnyExcept('\t'));
        return margin is { } blanks ? string.Join('\n', rows.Select(row => row[Math.Min(blanks, row.Length)..])) : null;
    }

    private static string Field(IExcelDataReader sheet, int column)
    {
        string text = sheet.GetCellError(column) is { } error ? $"#{error}" : sheet.GetValue(column) switch
        {
            DateTime date => date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
        return Csv.Quoted(text.ReplaceLineEndings(" ").Trim());
    }

    private static InputException TooLarge(string? name) =>
        new($"the workbook holds more than the limit of {Limits.FileBytes >> 20} MB of text", name);
}
