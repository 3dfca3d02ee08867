using System.Numerics;
using System.Runtime.InteropServices;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>What a visit is worth, about how many lines it would serve, and how often its shelf would be turned.</summary>
internal readonly record struct VisitWorth(float Value, int Lines, int Turns);

/// <summary>
/// Estimates what a visit to a station is worth, by the prices of its lines: for open orders, and others that fit.
/// </summary>
internal sealed class ShelfValuer(OrderView view, StationForecast station, LinePrices prices, Openings openings)
{
    /// <summary>The lines of one article that are looked at. A shelf seldom has the units for more.</summary>
    public const int MostLinesOfArticle = 60;

    // Against an order of one line: a line of a longer order that is filled whole, and one that a shelf on its way will bring.
    private const float WholeLine = 0.85f, ComingLine = 0.5f;

    // The same for a line of an open order, before the price of a slot is added.
    private const float OpenLine = 0.6f;

    // While robots are to spare, it gains this share of the detour that it needs, so that it is not left for when none are.
    private const float RemoteLine = 0.7f;

    // Freeing a slot is worth this many times its price, shared among the lines that its order lacks.
    private const float Progress = 1.8f;

    // A slot's price is 1 where it has so many orders to choose from. It keeps within these bounds.
    private const float OrdersPerSlot = 4, CheapestSlot = 0.4f, DearestSlot = 1.1f;

    private readonly Dictionary<Article, List<TrackedLine>> _lacking = [];
    private readonly Dictionary<TrackedOrder, int> _served = [];
    private readonly List<TrackedOrder> _touched = [];
    private readonly List<float> _openings = [];
    private readonly ArticleFigures _detours = new();
    private Match[] _matches = [];
    private int _facesNeeded, _lines;
    private float _slotPrice = CheapestSlot;

    public void Prepare()
    {
        float choice = view.Window.Length / (OrdersPerSlot * view.Options.Slots * view.PickStations.Length);
        _slotPrice = Math.Clamp(choice, _slotPrice, DearestSlot);
        _detours.Clear();
        openings.Prepare();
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

    public VisitWorth WorthOf(Shelf shelf)
    {
        _facesNeeded = 0;
        _lines = 0;
        _served.Clear();
        _touched.Clear();
        float own = 0, singles = 0;
        int freeSlots = view.Options.Slots - station.HeldAtEnd;
        foreach (var bin in shelf.Bins)
        {
            // Most of what lies on a shelf is wanted by nobody.
            if (bin.Article.Reserved == 0) continue;
            int free = bin.Free;
            own += ServeLacking(bin, ref free, ref freeSlots);
            singles += MatchWindow(bin, free);
            bool isWanted = free < bin.Free || (free > 0 && bin.Article.InWindow.Count > 0);
            if (isWanted) _facesNeeded |= bin.Faces?.TurnFrom(shelf.Facing) ?? 0;
        }
        float value = own + (freeSlots > 0 ? singles : 0) + ValueOfNewOrders(freeSlots);
        return new(value, _lines, BitOperations.PopCount((uint)_facesNeeded));
    }

    private float ServeLacking(Bin bin, ref int free, ref int freeSlots)
    {
        if (!_lacking.TryGetValue(bin.Article, out var lines)) return 0;
        float value = 0;
        foreach (var line in lines)
        {
            int units = Math.Min(free, line.Unpromised);
            free -= units;
            _lines++;
            float worth = (OpenLine + _slotPrice) * prices.Without(bin) + Progress * _slotPrice / line.Order.LinesUnpromised;
            if (view.Fleet.IdleRobots.Length > 1) worth *= 1 + RemoteLine * DetourFor(bin.Article);
            value += line.Order.Weight * worth * units / line.Unpromised;
            if (units < line.Unpromised) break;
            _served[line.Order] = _served.GetValueOrDefault(line.Order) + 1;
            if (_served[line.Order] == line.Order.LinesUnpromised) freeSlots++;
        }
        return value;
    }

    private float DetourFor(Article article) =>
        _detours.Has(article) ? _detours[article] : _detours[article] = prices.DetourFor(station.Plan.Station, article);

    /// <summary>Notes the orders that a bin would serve in part, and returns the worth of those that it fills.</summary>
    private float MatchWindow(Bin bin, int free)
    {
        if (bin.Article.InWindow.Count == 0) return 0;
        float value = 0, price = prices.Without(bin);
        foreach (var line in LinesFor(bin.Article))
        {
            if (free <= 0) break;
            if (station.MustWait(line.Order) || station.IsComing(line)) continue;
            if (line.Order.LinesUnpromised == 1 && line.Unpromised <= free)
            {
                value += price * line.Order.Weight;
                free -= line.Unpromised;
                _lines++;
                continue;
            }
            ref var match = ref _matches[line.Order.Place];
            if (match.OnShelf++ == 0) _touched.Add(line.Order);
            match.Price += price;
            if (line.Unpromised > free) match.IsSplit = true;
            else match.Spared += openings.LossOn(bin.Article);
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
            bool isWhole = match.OnShelf + match.Coming == order.LinesUnpromised && !match.IsSplit;
            if (!isWhole) match.Loss ??= LossOn(order);
            _matches[order.Place] = new() { Coming = match.Coming, Loss = match.Loss };
            if (!(isWhole && match.Coming == 0) && !station.MayStayOpen(order)) continue;
            float atHand = match.Price * (1 + ComingLine * match.Coming / match.OnShelf);
            bool hasSlot = match.Coming == 0 ? freeSlots > 0 : station.HeldAtEnd < view.Options.Slots;
            if (!isWhole) _openings.Add(order.Weight * Openings.WorthOf(atHand + match.Spared - match.Loss!.Value));
            else if (hasSlot) value += WholeLine * order.Weight * atHand;
        }
        _openings.Sort();
        _lines += Math.Clamp(freeSlots, 0, _openings.Count);
        for (int rank = 1; rank <= Math.Min(freeSlots, _openings.Count); rank++) value += _openings[^rank];
        return value;
    }

    private float LossOn(TrackedOrder order)
    {
        float loss = 0;
        foreach (var line in order.Lines)
            if (line.Unpromised > 0 && !station.IsComing(line)) loss += openings.LossOn(line.Article);
        return loss;
    }

    /// <summary>An order's lines that are on shelves already called, and those on the shelf that is being valued.</summary>
    private struct Match
    {
        public int Coming, OnShelf;

        /// <summary>Of the latter together: their price, and the part of the loss that they spare.</summary>
        public float Price, Spared;

        /// <summary>On all its lines that are not coming, were it opened.</summary>
        public float? Loss;

        /// <summary>Whether the shelf has too little for one of them.</summary>
        public bool IsSplit;
    }
}
