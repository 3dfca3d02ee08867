namespace Aisleway.Formats;

/// <summary>A rectangle of characters read from a file, within the size limits, and the line of each row.</summary>
internal sealed class TextGrid
{
    private readonly List<string> _rows = [];
    private readonly List<int> _lines = [];

    public TextGrid(TextFile file, IEnumerable<(int Line, string Text)> rows)
    {
        foreach (var (line, text) in rows)
        {
            if (_rows.Count > 0 && text.Length != Width)
                throw file.Refuse($"this row has {text.Length} cells, but the first has {Width}", line);
            _rows.Add(text);
            _lines.Add(line);
            if (Limits.ObjectionToFloor(Width, _rows.Count) is { } objection) throw file.Refuse($"up to here {objection}", line);
        }
        if (_rows.Count == 0) throw file.Refuse("the floor is empty: it has no rows");
    }

    public IReadOnlyList<string> Rows => _rows;

    public int Width => _rows[0].Length;

    public int Height => _rows.Count;

    /// <summary>The character at a place; a space beyond the edge.</summary>
    public char this[int x, int y] => (uint)x < (uint)Width && (uint)y < (uint)Height ? _rows[y][x] : ' ';

    public int LineOf(int row) => _lines[row];

    public string[] Convert(Func<int, int, char> convert) =>
        [.. _rows.Select((row, y) => string.Concat(row.Select((_, x) => convert(x, y))))];
}
