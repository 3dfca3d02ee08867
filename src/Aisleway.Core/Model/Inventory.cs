namespace Aisleway.Model;

/// <summary>What the shelves hold, by SKU and by shelf.</summary>
internal sealed class Inventory(bool countsFaces)
{
    private readonly Dictionary<string, Article> _articles = [];
    private readonly Dictionary<(Article Source, Shelf Shelf), Article> _setApart = [];
    private readonly Dictionary<(string Sku, Shelf Shelf), Faces> _faces = [];

    private int ArticleCount => _articles.Count + _setApart.Count;

    public Article ArticleOf(string sku)
    {
        if (!_articles.TryGetValue(sku, out var article)) _articles[sku] = article = new(sku, ArticleCount);
        return article;
    }

    /// <summary>The article that stands for a SKU's units on one shelf, which only lines that name the shelf may take.</summary>
    public Article SetApartOn(Article source, Shelf shelf)
    {
        if (!_setApart.TryGetValue((source, shelf), out var article))
            _setApart[(source, shelf)] = article = new(source.Sku, ArticleCount) { Source = source };
        return article;
    }

    /// <summary>The same if there is one already; otherwise null.</summary>
    public Article? FindSetApart(Article source, Shelf shelf) => _setApart.GetValueOrDefault((source, shelf));

    /// <summary>Null unless faces count.</summary>
    public char? FaceShown(Shelf shelf) => countsFaces ? shelf.Facing : null;

    /// <summary>Null unless faces count.</summary>
    public Faces? FacesOf(string sku, Shelf shelf)
    {
        if (!countsFaces) return null;
        return _faces.TryGetValue((sku, shelf), out var faces) ? faces : _faces[(sku, shelf)] = new();
    }

    /// <summary>Puts units on a face of a shelf, or takes them off.</summary>
    public void Change(Article article, Shelf shelf, int units, char? face)
    {
        FacesOf(article.Sku, shelf)?[face ?? Faces.First] += units;
        Change(article, shelf, units);
    }

    /// <summary>The same, for units whose face has been seen to.</summary>
    public void Change(Article article, Shelf shelf, int units)
    {
        if (units == 0) return;
        if (article.BinOn(shelf) is not { } bin)
        {
            bin = new(shelf, article) { Faces = FacesOf(article.Sku, shelf) };
            article.Add(bin);
            shelf.Bins.Add(bin);
        }
        bin.Units += units;
        article.OnShelves += units;
        shelf.Units += units;
        if (bin.Units > 0) return;
        article.Remove(bin);
        shelf.Bins.Remove(bin);
    }

    public void Move(Article from, Article to, Shelf shelf, int units)
    {
        Change(from, shelf, -units);
        Change(to, shelf, units);
    }
}
