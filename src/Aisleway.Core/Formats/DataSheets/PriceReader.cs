namespace Aisleway.Formats.DataSheets;

/// <summary>Reads a table of prices, a row an item.</summary>
internal static class PriceReader
{
    private const int MostRows = 1000;

    private static readonly Dictionary<string, string[]> _items = new()
    {
        ["station"] = ["stations", "pick station", "workstation"],
        ["charger"] = ["chargers", "charging station"],
        ["picker_hour"] = ["picker per hour", "picker", "wage", "hourly wage", "labour hour", "labor hour"],
        ["robot"] = ["robots"],
        ["years"] = ["year", "lifetime", "depreciation years"],
        ["days"] = ["days a year", "days per year", "working days"],
    };

    public static Table Table { get; } = new("prices", ["item", "price"], [], MostRows)
    {
        OtherNames = new Dictionary<string, string[]> { ["item"] = ["name", "what"], ["price"] = ["cost", "value", "amount"] },
    };

    public static Prices Read(TextFile file)
    {
        Dictionary<string, TableRow> rows = [];
        foreach (var row in Table.Read(file))
            if (!rows.TryAdd(ItemOf(row), row)) throw row.RefuseValue("item", ", which has a price already");

        double? PriceOf(string item) => rows.TryGetValue(item, out var row)
            ? new Quantities(new("price"), rest => row.RefuseValue("price", rest)).One(row.RequiredText("price"))
            : null;
        double Count(string item, string meaning, double most) => !rows.TryGetValue(item, out var row)
            ? throw file.Refuse($"the item '{item}' is missing: {meaning}")
            : row.Time("price") is > 0 and var count && count <= most
                ? count
                : throw row.RefuseValue("price", $", but the {item} must be above 0, and at most {most}");

        string[] currencies = [.. rows.Values.Select(row => Quantities.CurrencyIn(row.Text("price"))).Except([""])];
        if (currencies.Length > 1)
            throw file.Refuse($"the prices are in {string.Join(" and ", currencies)}; give all in one currency");
        foreach (string item in ((string[])["station", "charger", "picker_hour"]).Except(rows.Keys))
            file.Notes.Add($"there is no price for '{item}', so it counts as 0");
        return new(Count("years", "those over which the equipment is paid for", 100), Count("days", "those worked in a year", 366))
        {
            Station = PriceOf("station") ?? 0,
            Charger = PriceOf("charger") ?? 0,
            PickerHour = PriceOf("picker_hour") ?? 0,
            Robot = PriceOf("robot"),
            Currency = currencies.FirstOrDefault(""),
        };
    }

    // A cost that was passed over would make the answer wrong in silence.
    private static string ItemOf(TableRow row)
    {
        string text = row.RequiredText("item");
        return _items.FirstOrDefault(item => item.Value.Append(item.Key).Select(Spelling.Key).Contains(Spelling.Key(text))).Key
            ?? throw row.RefuseValue(
                "item", $"; the items are {string.Join(", ", _items.Keys)}{Spelling.Suggestion(text, _items.Keys)}");
    }
}
