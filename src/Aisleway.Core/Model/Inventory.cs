namespace Aisleway.Model;

/// <summary>What the shelves hold, by SKU and by shelf.</summary>
internal sealed class Inventory
{
    private readonly Dictionary<string, Article> _articles = [];
    private readonly Dictionary<(Article Source, Shelf Shelf), Article> _setApart = [];
    private readonly Dictionary<(Article Article, Shelf Shelf), Bin> _bins = [];

    public Article ArticleOf(string sku)
    {
        if (!_articles.TryGetValue(sku, out var article)) _articles[sku] = article = new(sku);
        return article;
    }

    /// <summary>Null if the shelf has none of the article.</summary>
    public Bin? Find(Article article, Shelf shelf) => _bins.GetValueOrDefault((article, shelf));

    /// <summary>The article that stands for a SKU's units on one shelf, which only lines that name the shelf may take.</summary>
    public Article SetApartOn(Article source, Shelf shelf)
    {
        if (!_setApart.TryGetValue((source, shelf), out var article))
            _setApart[(source, shelf)] = article = new(source.Sku) { Source = source };
        return article;
    }

    public void Change(Article article, Shelf shelf, int units)
    {
        if (units == 0) return;
        if (Find(article, shelf) is not { } bin)
        {
            _bins[(article, shelf)] = bin = new(shelf, article);
            article.Bins.Add(bin);
            shelf.Bins.Add(bin);
        }
        bin.Units += units;
        article.OnShelves += units;
        shelf.Units += units;
        if (bin.Units > 0) return;
        _bins.Remove((article, shelf));
        article.Bins.Remove(bin);
        shelf.Bins.Remove(bin);
    }

    public void Move(Article from, Article to, Shelf shelf, int units)
    {
        Change(from, shelf, -units);
        Change(to, shelf, units);
    }
}
