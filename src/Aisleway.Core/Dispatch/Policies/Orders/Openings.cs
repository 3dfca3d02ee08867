using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Weighs up opening an order at a station. Its other lines must then come there, and soon. That is a gain if they lie on
/// shelves that the station wants anyway, and a loss if they would need trips of their own.
/// </summary>
internal sealed class Openings(StationForecast station, LinePrices prices, int vertices)
{
    // What a line that the station lacks adds to a shelf's richness, and what orders yet to come add before it is needed.
    private const float LackingLine = 5, ToComeSoon = 1.1f;

    // The weight of a change in a line's price, and the share of its new price that it costs to hold a slot for it.
    private const float Change = 1.7f, Holding = 0.2f;

    // Below this, worth tends to nothing and never turns negative, so that its weight gets every order its turn.
    private const float Poor = 0.2f;

    private readonly float[] _extraRichness = new float[vertices];
    private readonly List<Shelf> _enriched = [];
    private readonly ArticleFigures _losses = new();

    /// <summary>Whether an opening of some worth is no gain in itself.</summary>
    public static bool IsPoor(float worth) => worth < Poor / 2;

    /// <summary>From the prices of the lines that are at hand, less the losses on the others.</summary>
    public static float WorthOf(float balance) => balance >= Poor ? balance : Poor * Poor / (2 * Poor - balance);

    /// <summary>Takes in the station's forecast as it stands.</summary>
    public void Prepare()
    {
        foreach (var shelf in _enriched) _extraRichness[shelf.Name] = 0;
        _enriched.Clear();
        _losses.Clear();
        foreach (var line in station.Lacking)
        {
            foreach (var bin in LinePrices.SomeBinsOf(line.Article))
            {
                _enriched.Add(bin.Shelf);
                _extraRichness[bin.Shelf.Name] += LackingLine * LinePrices.RarityOf(line.Article);
            }
        }
    }

    /// <summary>For a line that no shelf is to bring yet. It is negative for a gain.</summary>
    public float LossOn(Article article)
    {
        if (_losses.Has(article)) return _losses[article];
        float here = prices.At(station.Plan.Station, article, _extraRichness, ToComeSoon);
        return _losses[article] = (Change + Holding) * here - Change * prices.Usual(article);
    }
}
