using System.IO.Compression;
using Aisleway.Formats.Drawings;

namespace Aisleway.Formats;

/// <summary>A sheet of a workbook.</summary>
/// <param name="Title">The name on its tab.</param>
/// <param name="Text">Its values with tabs between them, a line a row.</param>
/// <param name="Margin">The empty columns on the left, which the text leaves out.</param>
/// <param name="HiddenRows">The rows with values that a filter, or a person, has hidden.</param>
/// <param name="Bytes">The whole workbook, from which fills are read only if the sheet is taken for a floor.</param>
internal sealed record Worksheet(string Title, string Text, int Margin, List<int> HiddenRows, byte[] Bytes)
{
    private const int MostRowsNamed = 5;

    public string? Note => HiddenRows.Count == 0 ? null
        : $"the sheet '{Title}' has {HiddenRows.Count:N0} hidden or filtered {(HiddenRows.Count == 1 ? "row" : "rows")} "
            + $"({string.Join(", ", HiddenRows.Take(MostRowsNamed))}{(HiddenRows.Count > MostRowsNamed ? ", …" : "")}). "
            + "Hidden rows are read too; to leave them out, copy the visible ones to a new sheet";

    public Drawing Draw(TextFile file)
    {
        var extent = default(Area);
        Dictionary<int, string[]> values = [];
        foreach (var (line, row) in Csv.Rows(file, '\t'))
        {
            extent = extent.With(Area.Of(new(Margin + row.Length - 1, line - 1)));
            Drawing.CheckSize(file, extent.Width, extent.Height, line);
            values[line - 1] = row;
        }
        var formatting = Formatting(file);
        extent = formatting.Merged.Where(area => area.Width <= Limits.Side && area.Overlaps(extent))
            .Aggregate(extent.With(formatting.Extent), (area, other) => area.With(other));
        Drawing.CheckSize(file, extent.Width, extent.Height, null);
        var drawing = new Drawing(file);
        for (int y = 0; y < extent.Height; y++)
        {
            string[] row = values.GetValueOrDefault(y, []);
            var marks = new Mark[extent.Width];
            for (int x = 0; x < marks.Length; x++)
            {
                var style = formatting[new(x, y)];
                marks[x] = new(x >= Margin && x - Margin < row.Length ? row[x - Margin] : "", style.Fill);
                if (style.HasBorder) drawing.Framed.Add(new(x, y));
            }
            drawing.AddRow(y + 1, marks);
        }
        foreach (var area in formatting.Merged) drawing.Merge(area);
        return drawing;
    }

    private SheetFormatting Formatting(TextFile file)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(Bytes));
            return new(archive, Title, file);
        }
        catch (Exception error) when (Workbook.IsDamage(error))
        {
            throw Workbook.Damaged(file.Name);
        }
    }
}
