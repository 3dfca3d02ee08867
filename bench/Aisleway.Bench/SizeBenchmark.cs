using System.CommandLine;
using System.Text.Json.Nodes;

namespace Aisleway.Bench;

/// <summary>How long a sizing takes, whether its design holds on other seeds, and whether a cheaper one would have done.</summary>
internal sealed class SizeBenchmark : Command
{
    private const int Chargers = 4, OtherSeeds = 10, FirstOtherSeed = 100, SeedsOfCheaper = 3, LargestSwept = 1000;
    private const double AllowedLate = 0.005, DayEnd = TimeSpan.SecondsPerDay + 300;

    // By the year, from the prices and the shifts below.
    private const int Fast = 6400, Cheap = 4800, Station = 5000 + 24 * 15 * 300, Charger = 1200;

    private const string Shifts = "start,end\n06:00,12:00\n12:30,18:30\n19:00,22:00";
    private const string Prices = "item,price\nstation,25000\ncharger,6000\npicker_hour,24\nyears,5\ndays,300";

    public SizeBenchmark()
        : base("size", "Sizes days of 400 to 2,500 orders, and holds the small ones against every cheaper design.") =>
        SetAction(_ => Scratch.WithProgram(Measure));

    private static void Measure(string aisleway, string scratch)
    {
        string shifts = Path.Combine(scratch, "shifts.csv"), prices = Path.Combine(scratch, "prices.csv");
        File.WriteAllText(shifts, Shifts);
        File.WriteAllText(prices, Prices);
        Markdown.Header(
            "Orders", "Robots", "Stations", "Chargers", "Runs", "Wall time", "On time, ten other seeds", "Cheaper designs",
            "Cost ÷ the cheapest");
        foreach (int orders in (int[])[400, 700, 1000, 2500])
        {
            string folder = Path.Combine(scratch, $"size-{orders}"), design = Path.Combine(folder, "design.json");
            string[] day = new WorkingDay(orders).WriteGoods(scratch, FeatureBenchmark.Seed, Chargers);
            var size = Measurement.Of(aisleway,
            [
                "size", .. day, "--shifts", shifts, "--prices", prices, "--robot-types", "examples/robot-types.csv", "--output",
                folder,
                .. "--cell-size 1.1x1.35 --unit-time 5 --line-time 4 --put-time 3 --reslot --json".Split(' '),
            ]);
            Measurement Run(int seed, params string[] flags) =>
                Measurement.Of(aisleway, ["run", design, "--json", "--seed", $"{seed}", .. flags], worstStatus: 1);
            bool IsEnough(string[] flags) => Enumerable.Range(FirstOtherSeed, SeedsOfCheaper).Select(seed => Run(seed, flags))
                .All(run => run["orders", "late"] <= AllowedLate * orders && run["seconds"] <= DayEnd);

            double late = Enumerable.Range(FirstOtherSeed, OtherSeeds).AsParallel().Average(seed => Run(seed)["orders", "late"]);
            var cheaper = orders > LargestSwept ? null : CheaperThan(size["yearlyCost"]).ToList();
            double? least = cheaper?.AsParallel().Where(other => IsEnough(other.Flags)).Min(other => (double?)other.Cost);
            var robots = JsonNode.Parse(size.Output)!["design"]!["robots"]!.AsObject().Select(type => $"{type.Value} {type.Key}");
            Markdown.Row(
                $"{orders:N0}", string.Join(" + ", robots), $"{size["design", "stations"]}", $"{size["design", "chargers"]}",
                $"{size["runs"]}", $"{size.Seconds:N0} s", $"{100 - 100 * late / orders:N2}%", $"{cheaper?.Count:N0}",
                cheaper is null ? "–" : $"{size["yearlyCost"] / (least ?? size["yearlyCost"]):N3}");
        }
    }

    private static IEnumerable<(double Cost, string[] Flags)> CheaperThan(double cost) =>
        from stations in Enumerable.Range(1, (int)(cost / Station))
        from fast in Enumerable.Range(0, 1 + (int)((cost - stations * Station) / Fast))
        from cheap in Enumerable.Range(0, 1 + (int)((cost - stations * Station) / Cheap))
        from chargers in Enumerable.Range(1, Chargers)
        let own = (double)stations * Station + fast * Fast + cheap * Cheap + chargers * Charger
        where fast + cheap > 0 && own < cost - 1
        select (
            own, (string[])["--robots", $"fast={fast}+cheap={cheap}", "--stations", $"{stations}", "--chargers", $"{chargers}"]);
}
