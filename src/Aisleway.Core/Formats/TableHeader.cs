using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>A row taken as the header of a table: which of its headings stands for which column.</summary>
internal sealed class TableHeader
{
    private const int MostColumnsNamed = 20;

    private readonly Table _table;
    private readonly ILookup<string, int> _placesByKey;
    private readonly Dictionary<string, int> _places = [];
    private readonly HashSet<string> _renamed = [];

    public TableHeader(Table table, char separator, int line, string[] names)
    {
        _table = table;
        Separator = separator;
        Line = line;
        Names = names;
        _placesByKey = names.Index().ToLookup(name => Spelling.Key(name.Item), name => name.Index);
        var placesWithoutUnit = names.Index().ToLookup(name => Spelling.Key(WithoutUnit(name.Item)), name => name.Index);
        foreach (var (column, heading) in table.GivenNames.Where(given => given.Value.Length > 0))
            Claim(column, _placesByKey[Spelling.Key(heading)]);
        var open = table.Columns.Where(column => !table.GivenNames.ContainsKey(column)).ToList();
        foreach (string column in open) Claim(column, Unclaimed(_placesByKey[Spelling.Key(column)]));
        foreach (string column in open.Where(column => !Has(column) && table.OtherNames.ContainsKey(column)))
        {
            var keys = table.OtherNames[column].Prepend(column).Select(Spelling.Key);
            Claim(column, Unclaimed(keys.SelectMany(key => placesWithoutUnit[key])));
        }
        Missing = [.. table.Columns.Where(column => IsWanted(column) && !Has(column))];
    }

    public char Separator { get; }

    public int Line { get; }

    public string[] Names { get; }

    /// <summary>The columns that are required or were named, and are not there.</summary>
    public string[] Missing { get; }

    public int KnownCount => _places.Count;

    public int? PlaceOf(string column) => _places.TryGetValue(column, out int place) ? place : null;

    public bool Has(string column) => _places.ContainsKey(column);

    /// <summary>Whether one of its headings is taken as a column.</summary>
    public bool Reads(string heading) => !UnusedNames().Contains(heading);

    /// <summary>Whether a column stands under another name than ours, and so was written by another system.</summary>
    public bool IsRenamed(string column) => _renamed.Contains(column);

    /// <summary>A column as the file names it, for a message.</summary>
    public string Quoted(string column) => $"'{(IsRenamed(column) ? Quote.Shorten(Names[_places[column]]) : column)}'";

    /// <summary>What to type to leave a column out.</summary>
    public string FlagToIgnore(string column) => $"{_table.NamingFlag}{column}=none";

    /// <summary>Refuses a header that will not do, and notes how one that will is read.</summary>
    public void Check(TextFile file)
    {
        if (Missing is [var missing, ..]) throw file.Refuse(TypoOf(missing) ?? WhyMissing(missing), Line);
        foreach (string column in _table.Columns)
        {
            if (PlaceOf(column) is { } place && _placesByKey[Spelling.Key(Names[place])].Skip(1).Any())
                throw file.Refuse($"the column {Quoted(column)} appears twice", Line);
            // Other columns are ignored, but ignoring a mistyped one would change the run in silence.
            if (!Has(column) && TypoOf(column) is { } cause) throw file.Refuse(cause, Line);
        }
        if (_table.Columns.Where(IsRenamed).Select(column => $"{Quoted(column)} as {column}").ToList() is [_, ..] renamed)
            file.Notes.Add($"read {string.Join(", ", renamed)}");
        if (List(UnusedNames()) is [_, ..] ignored)
            file.Notes.Add($"columns ignored: {ignored}; a table of {_table.Title} can have {string.Join(", ", _table.Columns)}");
    }

    // Qty (pcs) is a quantity.
    private static string WithoutUnit(string name) => name.IndexOfAny(['(', '[']) is > 0 and var bracket ? name[..bracket] : name;

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Where(name => name.Length > 0).Take(MostColumnsNamed).Select(name => $"'{Quote.Shorten(name)}'"));

    private void Claim(string column, IEnumerable<int> candidates)
    {
        int place = candidates.FirstOrDefault(-1);
        if (place < 0) return;
        _places[column] = place;
        if (Spelling.Key(Names[place]) != Spelling.Key(column)) _renamed.Add(column);
    }

    private IEnumerable<int> Unclaimed(IEnumerable<int> places) => places.Where(place => !_places.ContainsValue(place));

    private IEnumerable<string> UnusedNames() => Names.Where((_, place) => !_places.ContainsValue(place));

    private bool IsWanted(string column) =>
        _table.GivenNames.TryGetValue(column, out string? heading) ? heading.Length > 0 : _table.Required.Contains(column);

    private string WhyMissing(string column)
    {
        string headings = List(Names.Take(MostColumnsNamed / 2));
        if (_table.GivenNames.TryGetValue(column, out string? heading))
            return $"there is no column '{Quote.Shorten(heading)}' to read as {column}; the header has {headings}";
        string cause = $"the column '{column}' is missing; expected a header with the columns {string.Join(',', _table.Required)}";
        if (_table.NamingFlag is not { } flag) return cause;
        string names = string.Join(',', Missing.Select(absent => $"{absent}=HEADING"));
        return $"{cause}, and found {headings}. If yours have other names, give {flag}{names}"
            + (Missing.Contains("units") ? $"; if each row is one unit, {FlagToIgnore("units")}" : "");
    }

    private string? TypoOf(string column) => _table.GivenNames.ContainsKey(column) ? null : UnusedNames()
        .ExceptBy(_table.Columns.Select(Spelling.Key), Spelling.Key)
        .Where(typed => Spelling.IsTypoOf(typed, column))
        .Select(typed => $"the column '{Quote.Shorten(typed)}' is unknown; did you mean '{column}'?"
            + (_table.NamingFlag is { } flag ? $" Rename it, or give {flag}{column}=\"{Quote.Shorten(typed)}\"" : "")
            + (_table.NamingFlag is null || IsWanted(column) ? "" : $" or {FlagToIgnore(column)}"))
        .FirstOrDefault();
}
