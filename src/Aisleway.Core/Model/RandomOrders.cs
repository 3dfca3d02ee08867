using Aisleway.Common;
using Aisleway.Floors;

namespace Aisleway.Model;

/// <summary>A seeded book of orders, like an online shop's: a few articles sell most, and most orders are small.</summary>
internal static class RandomOrders
{
    private const double SkusPerShelf = 2.5;

    // Popularity falls as 1 / (rank + this share of the articles), so that the top fifth makes 70% of the lines.
    private const double HeadShare = 0.005;

    // The chance of one more line in an order, and of one more unit in a line: 1.6 lines and 1.2 units on average.
    private const double FurtherLine = 0.375, FurtherUnit = 0.17;

    public static Order[] For(Floor floor, int count, long seed)
    {
        if (floor.UsableShelves.Count == 0) throw new InputException($"{floor.Lacks(Tile.Shelf)} to make orders for");
        int skus = (int)Math.Ceiling(SkusPerShelf * floor.UsableShelves.Count);
        var articles = Enumerable.Range(1, skus)
            .Select(rank => new Article($"sku{rank}", 1 / (rank + HeadShare * skus), int.MaxValue));
        return Draw([.. articles], count, seed);
    }

    /// <summary>Orders that the stock can fill. An article is as popular as it is plentiful.</summary>
    public static Order[] Within(IEnumerable<StockEntry> stock, int count, long seed)
    {
        var totals = stock.Where(entry => entry.Units > 0)
            .AggregateBy(entry => entry.Sku, 0L, (units, entry) => units + entry.Units);
        return Draw([.. totals.Select(total => new Article(total.Key, total.Value, total.Value))], count, seed);
    }

    private static Order[] Draw(Article[] articles, int count, long seed)
    {
        if (count is < 0 or > Limits.Tasks)
            throw new InputException($"the number of orders must be from 0 to {Limits.Tasks}, not {count}");
        var catalogue = new Catalogue(articles, new(seed, RandomStreams.Orders), count);
        return [.. Enumerable.Range(1, count).Select(number => new Order($"o{number}", catalogue.NextOrder()))];
    }

    private sealed record Article(string Sku, double Popularity, long Units);

    /// <summary>The articles, and what is left of each.</summary>
    private sealed class Catalogue
    {
        private readonly Article[] _articles;
        private readonly SeededRandom _random;
        private readonly double[] _popularityUpTo;
        private readonly long[] _left;
        private readonly List<int> _perhapsLeft;

        // What remains when every order to come has been promised its first unit.
        private long _spare;

        public Catalogue(Article[] articles, SeededRandom random, int orders)
        {
            _articles = articles;
            _random = random;
            double sum = 0;
            _popularityUpTo = Array.ConvertAll(articles, article => sum += article.Popularity);
            _left = Array.ConvertAll(articles, article => article.Units);
            _perhapsLeft = [.. Enumerable.Range(0, articles.Length)];
            _spare = _left.Sum() - orders;
            if (_spare < 0) throw new InputException($"the stock holds {_left.Sum():N0} units, too few for {orders:N0} orders");
        }

        public IEnumerable<OrderLine> NextOrder()
        {
            List<(int Article, int Units)> lines = [NextLine()];
            while (WantsMore(FurtherLine)) lines.Add(NextLine());
            return lines.AggregateBy(line => line.Article, 0, (units, line) => units + line.Units)
                .Select(line => new OrderLine(_articles[line.Key].Sku, line.Value));
        }

        private (int Article, int Units) NextLine()
        {
            int article = NextArticle();
            int units = 1;
            while (units < _left[article] && WantsMore(FurtherUnit)) units++;
            _left[article] -= units;
            return (article, units);
        }

        private bool WantsMore(double chance)
        {
            if (_spare == 0 || _random.NextShare() > chance) return false;
            _spare--;
            return true;
        }

        private int NextArticle()
        {
            int found = Array.BinarySearch(_popularityUpTo, _random.NextShare() * _popularityUpTo[^1]);
            int article = found < 0 ? ~found : found;
            while (_left[article] == 0)
            {
                int place = _random.Next(_perhapsLeft.Count);
                article = _perhapsLeft[place];
                if (_left[article] > 0) break;
                _perhapsLeft[place] = _perhapsLeft[^1];
                _perhapsLeft.RemoveAt(_perhapsLeft.Count - 1);
            }
            return article;
        }
    }
}
