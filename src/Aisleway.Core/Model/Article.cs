namespace Aisleway.Model;

/// <summary>One SKU: where it is kept, and how much of it is spoken for.</summary>
internal sealed class Article(string sku, int number)
{
    // Up to this many bins are found sooner by looking at each than by an index, and most articles have no more.
    private const int FewBins = 8;

    private Dictionary<int, Bin>? _byShelf;

    public string Sku => sku;

    /// <summary>Articles count from 0, as they become known.</summary>
    public int Number => number;

    /// <summary>The bins that have any of it, or are about to.</summary>
    public List<Bin> Bins { get; } = [];

    public long OnShelves { get; set; }

    /// <summary>The units of receipts that have yet to be stowed, whether or not they have arrived.</summary>
    public long Incoming { get; set; }

    /// <summary>The units that known orders still want.</summary>
    public long Wanted { get; set; }

    /// <summary>
    /// The part of those wanted by orders that are ready. So whichever shelves come, no order takes another's units.
    /// </summary>
    public long Reserved { get; set; }

    /// <summary>The units of all orders known so far: the forecast of its demand.</summary>
    public long Ordered { get; set; }

    /// <summary>For units set apart on one shelf, for lines that name it: the article from which they came.</summary>
    public Article? Source { get; init; }

    /// <summary>The lines for it that planning may choose from.</summary>
    public List<TrackedLine> InWindow => field ??= [];

    public long Unclaimed => OnShelves + Incoming - Wanted;

    /// <summary>Null if the shelf has none of it.</summary>
    public Bin? BinOn(Shelf shelf)
    {
        if (_byShelf is not null) return _byShelf.GetValueOrDefault(shelf.Name);
        foreach (var bin in Bins)
            if (bin.Shelf == shelf) return bin;
        return null;
    }

    public void Add(Bin bin)
    {
        Bins.Add(bin);
        _byShelf?.Add(bin.Shelf.Name, bin);
        if (Bins.Count > FewBins) _byShelf ??= Bins.ToDictionary(each => each.Shelf.Name);
    }

    public void Remove(Bin bin)
    {
        Bins.Remove(bin);
        _byShelf?.Remove(bin.Shelf.Name);
    }
}

/// <summary>The units of one article on one shelf.</summary>
internal sealed class Bin(Shelf shelf, Article article)
{
    public Shelf Shelf => shelf;

    public Article Article => article;

    public int Units { get; set; }

    /// <summary>Null unless faces count. Units that are set apart share it with the rest of their SKU on the shelf.</summary>
    public Faces? Faces { get; init; }

    /// <summary>The units that visits are to take.</summary>
    public int Promised { get; set; }

    public int Free => Units - Promised;
}
