using Aisleway.Common;

namespace Aisleway.Formats.DataSheets;

/// <summary>Reads a table of robot types, as vendors print one. docs/formats.md says what is understood.</summary>
internal sealed class RobotTypeReader(TextFile file, DataSheet sheet)
{
    private const int MostNamed = 20;

    // A figure that is printed twice, in different units, differs by its rounding.
    private const double Rounding = 0.03;

    private static readonly string[] _noTypes = ["UNIT", "UNITS", "EINHEIT", "NOTE", "NOTES", "REMARK", "REMARKS", "COMMENT", "COMMENTS"];

    private readonly HashSet<string> _currencies = [];

    public static Table Table { get; } = new(
        "robotTypes", ["type"],
        [
            "speed", "acceleration", "braking", "turn_rate", "loaded_speed", "loaded_acceleration", "loaded_braking",
            "loaded_turn_rate", "lift_time", "radius", "face_time", "run_hours", "standby_hours", "charge_hours", "price",
        ],
        Limits.RobotTypes);

    public static RobotType[] Read(TextFile file)
    {
        file = file.Sheet(Table.Title, DataSheet.Fits);
        if (DataSheet.IsTooLarge(file)) throw file.Refuse($"too large for a table of robot types; the limit is {Table.MostRows} types");
        var sheet = DataSheet.Of(file) ?? throw file.Refuse("the file is empty; expected a header such as type,speed,loaded_speed");
        return new RobotTypeReader(file, sheet).Read();
    }

    private RobotType[] Read()
    {
        var records = sheet.Records.Where(record => record.Any(entry => entry.Text.Length > 0) && !TakeUnits(record)).ToList();
        int names = PlaceOfNames(records);
        records.RemoveAll(record => _noTypes.Contains(Spelling.Key(record[names].Text)) || record[names].Text == sheet.Labels[names].Text && record[names].Text != "");
        if (records.Count == 0) throw file.Refuse("the file lists no robot type");
        if (records.Count > Table.MostRows)
            throw Refuse(records[Table.MostRows][names], $"too many robot types: the limit is {Table.MostRows}");
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (var record in records)
        {
            var name = record[names];
            if (name.Text.Length == 0) throw Refuse(name, "the type's name is missing");
            if (!taken.Add(name.Text)) throw Refuse(name, $"the type '{Quote.Shorten(name.Text)}' appears twice");
            if (!sheet.IsTurned && Array.FindLastIndex(record, HasText) > Array.FindLastIndex(sheet.Labels, HasText))
                throw file.Refuse("the row has more values than the header; put quotes round any that holds the separator", name.Line);
        }
        RobotType[] types = [.. records.Select(record => TypeOf(record, names))];
        NoteHeadings(records, names);
        return types;
    }

    private static bool HasText(Entry entry) => entry.Text.Length > 0;

    /// <summary>A row or column that holds only units says more of the headings, and is no type.</summary>
    private bool TakeUnits(Entry[] record)
    {
        var units = Array.ConvertAll(record, entry => Units.Named(Conditions.Without(entry.Text).Trim('(', ')', '[', ']')));
        int[] figures = [.. Enumerable.Range(0, record.Length).Where(place => sheet.Headings[place].Figure is not null)];
        if (figures.All(place => units[place] is null) || figures.Any(place => record[place].Text is [>= '0' and <= '9', ..])) return false;
        foreach (var (place, entry) in record.Index().Where(entry => HasText(entry.Item)))
        {
            if (sheet.Headings[place].RankAsName is not null) continue;
            sheet.Headings[place] = new($"{sheet.Headings[place].Text} ({entry.Text.Trim('(', ')', '[', ']')})");
        }
        return true;
    }

    private int PlaceOfNames(List<Entry[]> records)
    {
        // Beside a model, a type may be the same for all, such as AMR.
        var places = sheet.Headings.Index().Where(heading => heading.Item.RankAsName is not null)
            .OrderByDescending(heading => records.DistinctBy(record => record[heading.Index].Text).Count())
            .ThenBy(heading => heading.Item.RankAsName).Select(heading => heading.Index);
        // With a column for each type, their names stand on top, under any heading or none.
        int top = Enumerable.Range(0, sheet.Labels.Length).FirstOrDefault(place => records.Exists(record => HasText(record[place])));
        if (sheet.IsTurned && sheet.Headings[top].Figure is null) places = places.Append(top);
        return places.Select(place => (int?)place).FirstOrDefault() ?? throw file.Refuse(
            "the column 'type' is missing; expected a header such as type,speed,loaded_speed", sheet.Labels[0].Line);
    }

    private RobotType TypeOf(Entry[] record, int names)
    {
        var values = ValuesOf(record, record[names].Text);
        double? Of(Figure figure, bool isLoaded = false) => values.TryGetValue((figure, isLoaded), out double value) ? value : null;
        if (Of(Figure.Length) is null != Of(Figure.Width) is null && (Of(Figure.Radius) ?? Of(Figure.Diameter)) is null)
            throw Refuse(record[names], $"the size of '{Quote.Shorten(record[names].Text)}' needs both a length and a width");
        // A robot turns on the spot, so it needs the disc round its corners.
        double? diagonal = Of(Figure.Length) is { } length && Of(Figure.Width) is { } width ? double.Hypot(length, width) : null;
        return new(record[names].Text)
        {
            Speed = Of(Figure.Speed),
            Acceleration = Of(Figure.Acceleration),
            Braking = Of(Figure.Braking),
            TurnRate = Of(Figure.TurnRate),
            LoadedSpeed = Of(Figure.Speed, isLoaded: true),
            LoadedAcceleration = Of(Figure.Acceleration, isLoaded: true),
            LoadedBraking = Of(Figure.Braking, isLoaded: true),
            LoadedTurnRate = Of(Figure.TurnRate, isLoaded: true),
            LiftTime = Of(Figure.LiftTime),
            Radius = Of(Figure.Radius) ?? (Of(Figure.Diameter) ?? diagonal) / 2,
            FaceTime = Of(Figure.FaceTime),
            RunHours = Of(Figure.RunHours),
            StandbyHours = Of(Figure.StandbyHours),
            ChargeHours = Of(Figure.ChargeHours),
            Price = Of(Figure.Price),
            Origin = new(file.Name, record[names].Line),
        };
    }

    private Dictionary<(Figure, bool IsLoaded), double> ValuesOf(Entry[] record, string type)
    {
        Dictionary<(Figure, bool), double> values = [];
        foreach (var (heading, entry) in sheet.Headings.Zip(record))
        {
            if (heading.Figure is null || Quantities.IsBlank(entry.Text)) continue;
            InputException RefuseValue(string rest) =>
                Refuse(entry, $"'{Quote.Shorten(heading.Text)}' of '{Quote.Shorten(type)}' is '{Quote.Shorten(entry.Text)}'{rest}");
            foreach (var (figure, isLoaded, value) in Read(heading, entry.Text, RefuseValue))
            {
                if (!values.TryAdd((figure, isLoaded), value) && Math.Abs(values[(figure, isLoaded)] - value) > Rounding * value)
                    throw RefuseValue($", but another heading gives another {NameOf(figure, isLoaded)}; keep one of them");
            }
        }
        return values;
    }

    private (Figure Figure, bool IsLoaded, double Value)[] Read(Heading heading, string text, Func<string, InputException> refuse)
    {
        var (figure, quantities) = (heading.Figure!, new Quantities(heading, refuse));
        if (figure == Figure.Price && Quantities.CurrencyIn(text) is [_, ..] currency && _currencies.Add(currency) && _currencies.Count > 1)
            throw refuse(", but another price is in another currency");
        if (figure == Figure.Size)
        {
            double[] sides = quantities.Several(text);
            return sides.Where((_, place) => sides.Length != 3 || place != heading.PlaceOfHeight).ToArray() is [var length, var width]
                ? [(Figure.Length, false, length), (Figure.Width, false, width)]
                : throw refuse($"; write it as in {figure.Examples}, or call it diameter");
        }
        if (!figure.DiffersUnderLoad || heading.Loads.Length < 2)
            return [(figure, figure.DiffersUnderLoad && heading.Loads is [true], quantities.One(text))];
        double[] pair = quantities.Several(text);
        return pair.Length <= 2
            ? [(figure, heading.Loads[0], pair[0]), (figure, heading.Loads[1], pair[^1])]
            : throw refuse("; write two values, as in 2 / 1.5");
    }

    /// <summary>Says how the headings were read, and refuses one whose figure the run would otherwise lack.</summary>
    private void NoteHeadings(List<Entry[]> records, int names)
    {
        var known = sheet.Headings.Where(heading => heading.Figure is not null).ToList();
        List<string> ignored = [];
        foreach (var (place, heading) in sheet.Headings.Index().Where(one => one.Item.Figure is null && one.Index != names))
        {
            if (records.Select(record => record[place].Text).FirstOrDefault(text => !Quantities.IsBlank(text)) is not { } value) continue;
            ignored.Add($"'{Quote.Shorten(heading.Text)}'");
            if (heading.Resembles(value) is not { } figure) continue;
            bool isLoaded = figure.DiffersUnderLoad && heading.MayMeanLoaded;
            if (known.Exists(other => other.Figure == figure && (!isLoaded || other.Loads.Contains(true)))) continue;
            throw Refuse(
                sheet.Labels[place],
                $"the heading '{Quote.Shorten(heading.Text)}' is unknown; did you mean '{NameOf(figure, isLoaded)}'? "
                + "Rename it, or take it out");
        }
        string ColumnOf(Heading heading) =>
            NameOf(heading.Figure!, heading.Figure!.DiffersUnderLoad && heading.Loads is [true]);
        var renamed = known.FindAll(heading => Spelling.Key(heading.Text) != Spelling.Key(ColumnOf(heading)));
        if (renamed.Count > 0)
            file.Notes.Add($"read {Quote.List(renamed, heading => $"'{Quote.Shorten(heading.Text)}' as {ColumnOf(heading)}", MostNamed)}");
        if (ignored.Count > 0) file.Notes.Add($"ignored: {Quote.List(ignored, name => name, MostNamed)}");
    }

    private static string NameOf(Figure figure, bool isLoaded) => isLoaded ? $"loaded_{figure.Column}" : figure.Column;

    private InputException Refuse(Entry entry, string cause) =>
        file.Refuse(file.AddressOf(entry.Line, entry.Column) is { } cell ? $"{cause} (cell {cell})" : cause, entry.Line);
}
