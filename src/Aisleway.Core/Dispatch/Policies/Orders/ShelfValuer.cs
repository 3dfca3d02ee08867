using System.Numerics;
using System.Runtime.InteropServices;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Estimates what a shelf's visit to a station is worth, in lines: those of its open orders, and of others that fit.
/// </summary>
internal sealed class ShelfValuer(OrderView view, StationForecast station)
{
    /// <summary>The lines of one article that are looked at. A shelf seldom has the units for more.</summary>
    public const int MostLinesOfArticle = 60;

    // These and the weights in the other policies were tuned on drawn and real books of one to five lines an order.
    // Against a line of an open order: an order of one line, a line of a longer one that is filled whole, and one that opens it.
    private const float SingleLine = 0.6f, WholeLine = 0.8f, OpeningLine = 0.4f;

    // Freeing a slot is worth this much, shared among the lines that its order lacks, and this much more for the last.
    private const float Progress = 1, Closing = 0.5f;

    // A SKU on no more shelves than this is rare.
    private const float FewShelves = 3;

    private readonly Dictionary<Article, List<TrackedLine>> _lacking = [];
    private readonly Dictionary<TrackedOrder, int> _served = [];
    private readonly List<TrackedOrder> _touched = [];
    private readonly List<float> _openings = [];
    private Match[] _matches = [];
    private int _facesNeeded;

    /// <summary>What a line counts for: 1 if its SKU is rare, and less the more shelves may bring it along with others.</summary>
    public static float PriceOf(Article article) => MathF.Sqrt(FewShelves / Math.Max(FewShelves, article.Bins.Count));

    public void Prepare()
    {
        _lacking.Clear();
        foreach (var line in station.Lacking)
        {
            if (!_lacking.TryGetValue(line.Article, out var lines)) _lacking[line.Article] = lines = [];
            lines.Add(line);
        }
        if (_matches.Length < view.Window.Length) _matches = new Match[2 * view.Window.Length];
        Array.Clear(_matches, 0, view.Window.Length);
        foreach (var article in station.ArticlesComing)
        {
            foreach (var line in LinesFor(article))
                if (station.IsComing(line)) _matches[line.Order.Place].Coming++;
        }
    }

    public static ReadOnlySpan<TrackedLine> LinesFor(Article article) =>
        CollectionsMarshal.AsSpan(article.InWindow)[..Math.Min(article.InWindow.Count, MostLinesOfArticle)];

    /// <summary>How often the shelf that was valued last would have to be turned.</summary>
    public int Turns => BitOperations.PopCount((uint)_facesNeeded);

    public float ValueOf(Shelf shelf)
    {
        _facesNeeded = 0;
        _served.Clear();
        _touched.Clear();
        float own = 0, singles = 0;
        int freeSlots = view.Options.Slots - station.HeldAtEnd;
        foreach (var bin in shelf.Bins)
        {
            int free = bin.Free;
            own += ServeLacking(bin.Article, ref free, ref freeSlots);
            singles += MatchWindow(bin.Article, free);
            bool isWanted = free < bin.Free || (free > 0 && bin.Article.InWindow.Count > 0);
            if (isWanted) _facesNeeded |= bin.Faces?.TurnFrom(shelf.Facing) ?? 0;
        }
        return own + (freeSlots > 0 ? singles : 0) + ValueOfNewOrders(freeSlots);
    }

    private float ServeLacking(Article article, ref int free, ref int freeSlots)
    {
        if (!_lacking.TryGetValue(article, out var lines)) return 0;
        float value = 0;
        foreach (var line in lines)
        {
            int units = Math.Min(free, line.Unpromised);
            free -= units;
            float worth = PriceOf(article) + Progress / line.Order.LinesUnpromised;
            value += line.Order.Weight * worth * units / line.Unpromised;
            if (units < line.Unpromised) break;
            _served[line.Order] = _served.GetValueOrDefault(line.Order) + 1;
            if (_served[line.Order] < line.Order.LinesUnpromised) continue;
            value += Closing * line.Order.Weight;
            freeSlots++;
        }
        return value;
    }

    /// <summary>Notes the orders that a bin would serve in part, and returns the worth of those that it fills.</summary>
    private float MatchWindow(Article article, int free)
    {
        float value = 0, price = PriceOf(article);
        foreach (var line in LinesFor(article))
        {
            if (free <= 0) break;
            if (station.MustWait(line.Order) || station.IsComing(line)) continue;
            if (line.Order.LinesUnpromised == 1 && line.Unpromised <= free)
            {
                value += SingleLine * price * line.Order.Weight;
                free -= line.Unpromised;
                continue;
            }
            ref var match = ref _matches[line.Order.Place];
            if (match.OnShelf++ == 0) _touched.Add(line.Order);
            match.Price += price;
            match.IsSplit |= line.Unpromised > free;
        }
        return value;
    }

    private float ValueOfNewOrders(int freeSlots)
    {
        float value = 0;
        _openings.Clear();
        foreach (var order in _touched)
        {
            var match = _matches[order.Place];
            _matches[order.Place] = new() { Coming = match.Coming };
            int covered = match.OnShelf + match.Coming;
            float worth = order.Weight * covered * match.Price / match.OnShelf;
            float share = (float)covered / (order.LinesUnpromised + (match.IsSplit ? 1 : 0));
            bool hasSlot = match.Coming == 0 ? freeSlots > 0 : station.HeldAtEnd < view.Options.Slots;
            if (share < 1) _openings.Add(OpeningLine * worth * MathF.Sqrt(2 * share));
            else if (hasSlot) value += WholeLine * worth;
        }
        _openings.Sort();
        for (int rank = 1; rank <= Math.Min(freeSlots, _openings.Count); rank++) value += _openings[^rank];
        return value;
    }

    /// <summary>An order's lines that are on shelves already called, and those on the shelf that is being valued.</summary>
    private struct Match
    {
        public int Coming, OnShelf;

        /// <summary>Of the latter together.</summary>
        public float Price;

        /// <summary>Whether the shelf has too little for one of them.</summary>
        public bool IsSplit;
    }
}
