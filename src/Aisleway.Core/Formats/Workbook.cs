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

    /// <summary>The visible sheets. A row's line is its number in the sheet.</summary>
    public static List<Worksheet> Sheets(byte[] bytes, string? name, List<string> notes)
    {
        // The reader looks up a code page as it starts. This adds to the encodings at hand, and changes none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var sheets = Read(bytes, name, archive =>
        {
            if (archive.Entries.Sum(entry => entry.Length) > MostUnpackedBytes) throw TooLarge(name);
            var parts = archive.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal));
            if (parts.Select(UnsavedFormula).FirstOrDefault(cell => cell is not null) is { } address)
                notes.Add($"formulas, as in {address}, have no saved value and count as blank; save the file from a spreadsheet");
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            List<Worksheet> visible = [];
            do
            {
                if (reader.VisibleState == "visible") visible.Add(SheetOf(reader, bytes, name));
            }
            while (reader.NextResult());
            return visible;
        });
        // A sheet without text may still hold a floor in colours, but a table is never there.
        return sheets.Count > 0
            ? [.. sheets.OrderBy(sheet => sheet.Text.Length == 0)]
            : throw new InputException("the workbook is empty, or is no xlsx file", name);
    }

    /// <summary>Reads from a workbook's parts, and refuses it if they are damaged.</summary>
    public static T Read<T>(byte[] bytes, string? name, Func<ZipArchive, T> read)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            return read(archive);
        }
        // The readers have no one kind of exception for a damaged file.
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException("this is an archive or a damaged workbook, not an xlsx file that can be read", name);
        }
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

    private static Worksheet SheetOf(IExcelDataReader sheet, byte[] bytes, string? name)
    {
        if ((long)sheet.RowCount * sheet.FieldCount > Limits.FileBytes / 4) throw TooLarge(name);
        List<string> rows = [];
        List<int> hidden = [];
        var fields = new string[sheet.FieldCount];
        Dictionary<(int, int), (double, NumberLabel)> labelled = [];
        Dictionary<string, NumberLabel?> labels = [];
        NumberLabel? LabelOf(string format) =>
            labels.TryGetValue(format, out var known) ? known : labels[format] = NumberLabel.Of(format);
        long size = 0;
        while (sheet.Read())
        {
            for (int column = 0; column < fields.Length; column++)
            {
                fields[column] = Field(sheet, column);
                if (sheet.GetValue(column) is double number && LabelOf(sheet.GetNumberFormatString(column) ?? "") is { } label)
                    labelled[(rows.Count + 1, column)] = (number, label);
            }
            rows.Add(string.Join('\t', fields).TrimEnd('\t'));
            if (sheet.RowHeight == 0 && rows[^1].Length > 0) hidden.Add(rows.Count);
            size += rows[^1].Length;
            if (size > Limits.FileBytes) throw TooLarge(name);
        }
        // A table or a floor need not begin in column A.
        int margin = rows.Where(row => row.Length > 0).Min(row => (int?)row.AsSpan().IndexOfAnyExcept('\t')) ?? 0;
        string text = size == 0 ? "" : string.Join('\n', rows.Select(row => row[Math.Min(margin, row.Length)..]));
        return new(sheet.Name ?? "", text, margin, hidden, bytes) { Labelled = labelled };
    }

    private static string Field(IExcelDataReader sheet, int column)
    {
        string text = sheet.GetCellError(column) is { } error ? $"#{error}" : sheet.GetValue(column) switch
        {
            // A time of day is kept as one on the day before the first that a workbook can count.
            DateTime { Year: < 1900 } time => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
            DateTime { Year: 1900, DayOfYear: 1, TimeOfDay.Ticks: 0 } => "24:00:00",
            DateTime date => date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
            // A format such as 00000 shows the leading zeros of an id.
            double number when double.IsInteger(number) && sheet.GetNumberFormatString(column) is ['0', '0', ..] format
                && format.All("0-".Contains) => number.ToString(format, CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
        return Csv.Quoted(text.ReplaceLineEndings(" ").Trim());
    }

    private static InputException TooLarge(string? name) =>
        new($"the workbook holds more than the limit of {Limits.FileBytes >> 20} MB of text", name);
}
