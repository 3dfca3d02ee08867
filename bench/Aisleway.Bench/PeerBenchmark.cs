using System.CommandLine;
using System.Xml.Linq;
using Aisleway.Common;

namespace Aisleway.Bench;

/// <summary>RAWSim-O's own instances, with their edges, speeds and times, against its best figures.</summary>
internal sealed class PeerBenchmark : Command
{
    // No weight was tuned on the books of these seeds.
    private static readonly int[] _seeds = [101, 102, 103];

    // Measured with RAWSim-O d500e09 and the best of its planners and rules for each figure.
    private static readonly Instance[] _instances =
    [
        new("1-4-4-32-550", Orders: 1_500, Units: 2_315, [(8, 14_069), (16, 7_302), (32, 6_032)]),
        new("2-8-8-64-1100", Orders: 2_000, Units: 3_145, [(32, 7_503), (64, 5_009)]),
        new("2-4-4-22-142", Orders: 600, Units: 963, [(12, 3_266)]),
    ];

    private readonly Option<string> _data =
        new("--data") { Description = "A folder that holds RAWSim-O's instances.", Required = true };

    private readonly Option<string> _books = new("--books")
    {
        Description = "The books that RAWSim-O was given: a folder for each instance, with orders.csv and stock.csv.",
    };

    public PeerBenchmark()
        : base("rawsim-o", "Seconds for order books on RAWSim-O's own floors.")
    {
        Add(_data);
        Add(_books);
        SetAction(parsed => Scratch.WithProgram((aisleway, scratch) => Execute(parsed, aisleway, scratch)));
    }

    private static Measurement Run(string aisleway, string floor, string book, int robots)
    {
        var run = Measurement.Of(
            aisleway, "run", floor, "--orders", Path.Combine(book, "orders.csv"), "--stock", Path.Combine(book, "stock.csv"),
            "--robots", $"{robots}", "--backlog", "200", "--reslot", "--json");
        return run["ordersDone"] == run["orders", "count"] ? run : throw new InvalidOperationException($"{book} was not finished");
    }

    /// <summary>Like those that RAWSim-O was given: small orders, and each SKU on three or more random shelves.</summary>
    private static string DrawBook(string floor, int orders, int seed, string scratch)
    {
        var random = new SeededRandom(seed);
        string[] pods = [.. XDocument.Load(floor).Descendants("Pod").Select(pod => $"pod-{pod.Attribute("ID")!.Value}")];
        double total = 0;
        double[] popularityUpTo =
            [.. Enumerable.Range(0, pods.Length * 7 / 3).Select(_ => total -= Math.Log(1 - random.NextShare()))];
        int DrawSku() => ~Array.BinarySearch(popularityUpTo, random.NextShare() * total);
        int DrawSize() => random.Next(100) switch { < 58 => 1, < 88 => 2, < 98 => 3, _ => 4 };
        var units = Enumerable.Range(1, orders)
            .SelectMany(order => Enumerable.Range(0, DrawSize()).Select(_ => (Order: order, Sku: DrawSku()))).ToList();

        List<string> stock = ["location,sku,units"];
        foreach (var (sku, wanted) in units.CountBy(unit => unit.Sku))
        {
            for (int bundles = 0, stocked = 0; bundles < 3 || stocked < 3 * wanted; bundles++)
            {
                int bundle = 4 + random.Next(9);
                stock.Add($"{pods[random.Next(pods.Length)]},s{sku},{bundle}");
                stocked += bundle;
            }
        }
        string book = Directory.CreateDirectory(Path.Combine(scratch, $"book-{seed}")).FullName;
        var lines = units.CountBy(unit => unit).Select(line => $"o{line.Key.Order},s{line.Key.Sku},{line.Value}");
        File.WriteAllLines(Path.Combine(book, "orders.csv"), ["order,sku,units", .. lines]);
        File.WriteAllLines(Path.Combine(book, "stock.csv"), stock);
        return book;
    }

    private void Execute(ParseResult parsed, string aisleway, string scratch)
    {
        Markdown.Header(
            "Instance", "Robots", "RAWSim-O, s", "Its book, s", "÷ RAWSim-O", "Fresh books ÷ RAWSim-O", "Units a visit",
            "Pickers work", "Processor time");
        foreach (var instance in _instances)
        {
            string floor = Scratch.FindData(parsed.GetValue(_data), $"{instance.Name}.xinst");
            string[] books = Array.ConvertAll(_seeds, seed => DrawBook(floor, instance.Orders, seed, scratch));
            foreach (var (robots, theirs) in instance.Seconds)
            {
                var fresh = Array.ConvertAll(books, book => Run(aisleway, floor, book, robots));
                double forAsManyUnits = fresh.Average(run => run["seconds"] * instance.Units / run["unitsPicked"]);
                double? same = parsed.GetValue(_books) is { } folder
                    ? Run(aisleway, floor, Path.Combine(folder, instance.Name), robots)["seconds"]
                    : null;
                Markdown.Row(
                    instance.Name, $"{robots}", $"{theirs:N0}", same is null ? "–" : $"{same:N0}",
                    same is null ? "–" : Markdown.Ratio(same.Value, theirs), Markdown.Ratio(forAsManyUnits, theirs),
                    $"{fresh.Average(run => run["orders", "unitsPerVisit"]):N1}",
                    $"{100 * fresh.Average(run => run["stationUse"]):N0}%", $"{fresh.Average(run => run.ProcessorSeconds):N1} s");
            }
        }
    }

    private sealed record Instance(string Name, int Orders, int Units, (int Robots, int Seconds)[] Seconds);
}
