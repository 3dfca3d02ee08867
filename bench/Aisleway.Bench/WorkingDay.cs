using Aisleway.Common;

namespace Aisleway.Bench;

/// <summary>Made-up days of a web shop: most orders come round noon, and leave with the evening's van.</summary>
/// <param name="Orders">For each day. The hall, the stations and the fleet grow with them.</param>
/// <param name="Days">How many there are.</param>
internal sealed record WorkingDay(int Orders, int Days = 1)
{
    private const double UsualOrders = 2_500, Hour = TimeSpan.SecondsPerHour, Day = TimeSpan.SecondsPerDay;

    private double Scale => Orders / UsualOrders;

    /// <summary>Writes the files, and returns the arguments with which to run them.</summary>
    public string[] Write(string folder, long seed) =>
    [
        .. WriteGoods(folder, seed, chargers: 0), "--robots", $"{(int)(20 * Scale)}",
        .. "--cell-size 1.22 --top-speed 1.65 --acceleration 0.6 --turn-rate 36 --pick-time 4 --reslot".Split(' '),
    ];

    /// <summary>Only the hall, with some chargers along its side, the stock and the orders.</summary>
    public string[] WriteGoods(string folder, long seed, int chargers)
    {
        var random = new SeededRandom(seed);
        string WithCharger(string row, int y) => y % 2 == 0 && y < 2 * chargers ? $"{row[..^1]}C" : row;
        var layout = Layout.Parse(string.Join('\n', HallRows().Select(WithCharger)));
        int skus = 2 * layout.Shelves.Count;
        var lines = Enumerable.Range(0, Orders * Days).SelectMany(order => DrawOrder(order, skus, random)).ToList();
        var wanted = lines.CountBy(line => line.Sku).ToDictionary();
        var stock = from sku in Enumerable.Range(0, skus)
                    from bin in Enumerable.Range(0, 3)
                    let shelf = layout.Shelves[random.Next(layout.Shelves.Count)]
                    select $"{shelf.X},{shelf.Y},s{sku},{10 + 2 * wanted.GetValueOrDefault(sku)}";

        string Written(string name, IEnumerable<string> rows)
        {
            string path = Path.Combine(folder, $"day-{Orders}-{Days}-{name}");
            File.WriteAllLines(path, rows);
            return path;
        }
        var orderRows = lines.Select(line => $"o{line.Order},s{line.Sku},1,{DateOf(line.Release)},{DateOf(line.Due)}");
        return
        [
            Written("hall.layout", layout.Rows), "--stock", Written("stock.csv", ["x,y,sku,units", .. stock]),
            "--orders", Written("orders.csv", ["order,sku,units,release,due", .. orderRows]),
        ];
    }

    private static string DateOf(int second) => $"{new DateTime(2026, 3, 2).AddSeconds(second):s}";

    private IEnumerable<(int Order, int Sku, int Release, int Due)> DrawOrder(int order, int skus, SeededRandom random)
    {
        // The sum of three even draws makes a hump.
        double hour = 3 + 6 * (random.NextShare() + random.NextShare() + random.NextShare());
        int midnight = (int)Day * (order / Orders), due = midnight + (int)(18 * Hour + (hour > 15 ? Day : 0));
        int count = 1 + (int)(-1.6 * Math.Log(1 - random.NextShare()));
        return Enumerable.Range(0, count).Select(_ => (int)((skus - 1) * Math.Pow(random.NextShare(), 3))).Distinct()
            .Select(sku => (order, sku, midnight + (int)(hour * Hour), due));
    }

    /// <summary>Blocks of 2 × 5 shelves, with the stations along the foot.</summary>
    private IEnumerable<string> HallRows()
    {
        int side = (int)Math.Round(8 * Math.Sqrt(Scale)), stations = Math.Max(3, (int)Math.Round(4 * Scale));
        string shelves = $"...{string.Concat(Enumerable.Repeat("SSSSS.", side))}..", aisle = new('.', shelves.Length);
        char[] foot = aisle.ToCharArray();
        for (int station = 0; station < stations; station++) foot[(int)((station + 0.5) * foot.Length / stations)] = 'P';
        var blocks = Enumerable.Repeat<string[]>([shelves, shelves, aisle], side).SelectMany(rows => rows);
        return [aisle, .. blocks, aisle, aisle, new(foot)];
    }
}
