using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>A number for each of some articles, which is quick to find and to forget. The others' is 0.</summary>
internal sealed class ArticleFigures
{
    private (long Round, float Figure)[] _entries = [];
    private long _round = 1;

    public float this[Article article]
    {
        get => Has(article) ? _entries[article.Number].Figure : 0;
        set
        {
            if (article.Number >= _entries.Length) Array.Resize(ref _entries, 2 * article.Number + 1);
            _entries[article.Number] = (_round, value);
        }
    }

    public bool Has(Article article) => article.Number < _entries.Length && _entries[article.Number].Round == _round;

    public void Clear() => _round++;
}
