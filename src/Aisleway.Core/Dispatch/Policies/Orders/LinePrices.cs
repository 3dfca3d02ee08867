using System.Runtime.InteropServices;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Prices a line at what it would cost to serve some other time, on a scale on which the usual line costs 1. A line is cheap if
/// it also lies on a near shelf that many others want, as that will come anyway. So the awkward lines are not left till last.
/// </summary>
internal sealed class LinePrices(OrderView view, TripCosts trips)
{
    // The bins of an article that are looked at. The others are taken to be like them.
    private const int MostBins = 48;

    private const int RichestListed = 60;

    // A SKU on no more shelves than this is rare.
    private const float FewShelves = 3;

    // These and the weights in the other policies were tuned on drawn and real books of one to five lines an order.
    // What a line of an open order adds to a shelf's richness, and what orders yet to come will have added when it is fetched.
    private const float RichnessOfOpenLine = 0.6f, ToCome = 2.5f;

    // The share of an article's appeal that is left once one of its shelves has been passed by.
    private const float UsualRest = 0.7f;

    // A price rests on many orders, so it keeps this many times as long as a shelf's worth.
    private const int Longevity = 3;

    private readonly float[] _richness = new float[view.Fleet.Travel.Roadmap.Count];
    private readonly ArticleFigures _lines = new(), _appeals = new();
    private readonly List<Article> _wanted = [];
    private readonly List<Shelf> _rich = [], _richest = [];
    private readonly PriorityQueue<Shelf, float> _poorestFirst = new();
    private float _meanTrip = 1, _scale = 1;
    private int _usesLeft;

    /// <summary>The few shelves that the most lines want.</summary>
    public List<Shelf> Richest()
    {
        if (_richest.Count == 0) FindRichest();
        return _richest;
    }

    /// <summary>What a line adds to a shelf's richness: 1 if its SKU is rare, and less the more shelves have it.</summary>
    public static float RarityOf(Article article) => MathF.Sqrt(FewShelves / Math.Max(FewShelves, article.Bins.Count));

    public static ReadOnlySpan<Bin> SomeBinsOf(Article article) =>
        CollectionsMarshal.AsSpan(article.Bins)[..Math.Min(MostBins, article.Bins.Count)];

    public void Update()
    {
        if (--_usesLeft > 0) return;
        _usesLeft = Longevity * view.ValuationLife;
        CountLines();
        AddUpRichness();
        _appeals.Clear();
        _scale = 1;
        float lines = 0, prices = 0;
        foreach (var article in _wanted)
        {
            lines += _lines[article];
            prices += _lines[article] * Usual(article);
        }
        if (prices > 0) _scale = lines / prices;
    }

    /// <summary>For a line that a shelf could serve now, and that would otherwise need one of its others.</summary>
    public float Without(Bin bin)
    {
        float own = AppealOf(bin.Shelf, ToCome, trips.Shortest(bin.Shelf));
        return PriceAt(Math.Max(0, AppealOf(bin.Article) - own));
    }

    /// <summary>For a line that may wait for its best chance, at any station.</summary>
    public float Usual(Article article) => PriceAt(UsualRest * AppealOf(article));

    /// <summary>For a line that must come to one station, to whose own lines each shelf owes some more richness.</summary>
    public float At(int station, Article article, float[] extraRichness, float toCome)
    {
        float appeal = 0;
        foreach (var bin in SomeBinsOf(article))
        {
            if (bin.Free == 0) continue;
            float trip = trips.StepsTo(bin.Shelf, station);
            appeal += AppealOf(bin.Shelf, toCome + extraRichness[bin.Shelf.Name], trip);
        }
        return PriceAt(appeal * ShareUnseen(article));
    }

    /// <summary>By what share a line's shortest trip is longer for one station than for the best.</summary>
    public float DetourFor(int station, Article article)
    {
        float here = float.MaxValue, anywhere = float.MaxValue;
        foreach (var bin in SomeBinsOf(article))
        {
            if (bin.Free == 0) continue;
            here = Math.Min(here, trips.StepsTo(bin.Shelf, station));
            anywhere = Math.Min(anywhere, trips.Shortest(bin.Shelf));
        }
        return Math.Max(0, here / anywhere - 1);
    }

    private static float ShareUnseen(Article article) => Math.Max(1, (float)article.Bins.Count / MostBins);

    private static float ToTheFourth(float value) => value * value * (value * value);

    // Appeals are summed as fourth powers, so that the best of a line's shelves counts most.
    private float PriceAt(float appeal) => _scale / MathF.Sqrt(MathF.Sqrt(appeal + ToTheFourth(ToCome)));

    private float AppealOf(Shelf shelf, float extraRichness, float trip) =>
        ToTheFourth((_richness[shelf.Name] + extraRichness) * _meanTrip / trip);

    private float AppealOf(Article article)
    {
        if (_appeals.Has(article)) return _appeals[article];
        float appeal = 0;
        foreach (var bin in SomeBinsOf(article))
            if (bin.Free > 0) appeal += AppealOf(bin.Shelf, ToCome, trips.Shortest(bin.Shelf));
        return _appeals[article] = appeal * ShareUnseen(article);
    }

    private void CountLines()
    {
        _lines.Clear();
        _wanted.Clear();
        foreach (var order in view.Window) Count(order, 1);
        foreach (var plan in view.PickStations)
            foreach (var order in plan.Orders) Count(order, RichnessOfOpenLine);

        void Count(TrackedOrder order, float share)
        {
            foreach (var line in order.Lines)
            {
                if (line.Unpromised == 0) continue;
                if (!_lines.Has(line.Article)) _wanted.Add(line.Article);
                _lines[line.Article] += share;
            }
        }
    }

    private void AddUpRichness()
    {
        foreach (var shelf in _rich) _richness[shelf.Name] = 0;
        _rich.Clear();
        _richest.Clear();
        float trip = 0;
        foreach (var article in _wanted)
        {
            float richness = _lines[article] * RarityOf(article);
            foreach (var bin in SomeBinsOf(article))
            {
                if (bin.Free == 0) continue;
                if (_richness[bin.Shelf.Name] == 0) _rich.Add(bin.Shelf);
                _richness[bin.Shelf.Name] += richness;
            }
        }
        foreach (var shelf in _rich) trip += trips.Shortest(shelf);
        if (_rich.Count > 0) _meanTrip = trip / _rich.Count;
    }

    private void FindRichest()
    {
        foreach (var shelf in _rich)
        {
            if (_poorestFirst.Count < RichestListed) _poorestFirst.Enqueue(shelf, _richness[shelf.Name]);
            else _poorestFirst.EnqueueDequeue(shelf, _richness[shelf.Name]);
        }
        while (_poorestFirst.TryDequeue(out var shelf, out _)) _richest.Add(shelf);
    }
}
