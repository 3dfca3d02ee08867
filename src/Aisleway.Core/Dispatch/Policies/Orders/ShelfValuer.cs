using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>Estimates what a shelf's visit to a station is worth, in lines: those of its open orders, and of others that fit.</summary>
internal sealed class ShelfValuer(OrderView view)
{
    /// <summary>The lines of one article that are looked at. A shelf seldom has the units for more.</summary>
    public const int MostLinesOfArticle = 60;

    // Against a line of an open order: an order of one line, a line of a longer one that is filled whole, and a line that opens
    // an order. Closing an order frees a slot, and is worth some more.
    private static readonly float SingleLine = (float)Tune.Of("VS", 0.35), WholeLine = (float)Tune.Of("VW", 0.8), OpeningLine = (float)Tune.Of("VO", 0.4), Closing = (float)Tune.Of("VC", 0.5);

    private readonly Dictionary<Article, List<TrackedLine>> _lacking = [];
    private readonly Dictionary<TrackedOrder, int> _served = [];
    private readonly List<TrackedOrder> _touched = [];
    private readonly List<float> _openings = [];
    private int[] _coming = [], _onShelf = [];
    private float[] _price = [];
    private StationOutlook _station = null!;

    private static readonly float Progress = (float)Tune.Of("PG", 0), Scarcity = (float)Tune.Of("SC", 0);
    private static readonly float[] _prices = [.. Enumerable.Range(0, 200).Select(bins => MathF.Pow(Math.Max(1, bins / 3f), -Scarcity))];

    public static float PriceOf(Article article) => _prices[Math.Min(article.Bins.Count, _prices.Length - 1)];

    public void Prepare(StationOutlook station)
    {
        _station = station;
        _lacking.Clear();
        foreach (var line in station.Lacking)
        {
            if (!_lacking.TryGetValue(line.Article, out var lines)) _lacking[line.Article] = lines = [];
            lines.Add(line);
        }
        if (_coming.Length < view.Window.Length)
        {
            _coming = new int[2 * view.Window.Length];
            _price = new float[_coming.Length];
            _onShelf = new int[_coming.Length];
        }
        Array.Clear(_coming, 0, view.Window.Length);
        foreach (var article in station.ArticlesComing)
        {
            foreach (var line in LinesFor(article))
                if (station.IsComing(line)) _coming[line.Order.Place]++;
        }
    }

    public static ReadOnlySpan<TrackedLine> LinesFor(Article article) =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(article.InWindow)[..Math.Min(article.InWindow.Count, MostLinesOfArticle)];

    public float ValueOf(Shelf shelf)
    {
        _served.Clear();
        _touched.Clear();
        float own = 0, singles = 0;
        int freeSlots = _station.Slots - _station.HeldAtEnd;
        foreach (var bin in shelf.Bins)
        {
            int free = bin.Free;
            own += ServeLacking(bin.Article, ref free, ref freeSlots);
            singles += MatchWindow(bin.Article, free);
        }
        float others = singles + ValueOfNewOrders(freeSlots);
        bool hasAnySlot = freeSlots + view.Options.Slots - _station.Slots > 0;
        return hasAnySlot ? own + others : own;
    }

    private float ServeLacking(Article article, ref int free, ref int freeSlots)
    {
        if (!_lacking.TryGetValue(article, out var lines)) return 0;
        float value = 0;
        foreach (var line in lines)
        {
            int units = Math.Min(free, line.Unpromised);
            free -= units;
            value += line.Order.Weight * (PriceOf(article) + Progress / line.Order.LinesUnpromised) * units / line.Unpromised;
            if (units < line.Unpromised) break;
            _served[line.Order] = _served.GetValueOrDefault(line.Order) + 1;
            if (_served[line.Order] < line.Order.LinesUnpromised) continue;
            value += Closing * line.Order.Weight;
            freeSlots++;
        }
        return value;
    }

    /// <summary>Notes the longer orders that a bin would serve, and returns the worth of those of one line.</summary>
    private float MatchWindow(Article article, int free)
    {
        float value = 0;
        foreach (var line in LinesFor(article))
        {
            if (free <= 0) break;
            if (_station.MustWait(line.Order) || _station.IsComing(line)) continue;
            bool isWhole = line.Order.LinesUnpromised == 1 && line.Unpromised <= free;
            if (isWhole) value += SingleLine * PriceOf(article) * line.Order.Weight;
            else if (_onShelf[line.Order.Place]++ == 0) _touched.Add(line.Order);
            if (!isWhole) _price[line.Order.Place] += PriceOf(article);
            if (isWhole) free -= line.Unpromised;
        }
        return value;
    }

    private float ValueOfNewOrders(int freeSlots)
    {
        float value = 0;
        _openings.Clear();
        foreach (var order in _touched)
        {
            int covered = _onShelf[order.Place] + _coming[order.Place];
            bool needsNoSlot = _coming[order.Place] == 0;
            float price = _price[order.Place] / _onShelf[order.Place];
            _price[order.Place] = 0;
            _onShelf[order.Place] = 0;
            // An order of one line is here only because the shelf has too little for it.
            float share = order.LinesUnpromised == 1 ? 0.5f : (float)covered / order.LinesUnpromised;
            if (share < 1) _openings.Add(OpeningLine * price * order.Weight * covered * MathF.Sqrt(2 * share));
            else if (needsNoSlot || _station.HeldAtEnd < _station.Slots) value += WholeLine * price * order.Weight * covered;
        }
        _openings.Sort();
        for (int rank = 1; rank <= Math.Min(freeSlots, _openings.Count); rank++) value += _openings[^rank];
        return value;
    }
}
