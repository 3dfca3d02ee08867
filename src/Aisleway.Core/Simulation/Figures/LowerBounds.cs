using Aisleway.Model;

namespace Aisleway.Simulation.Figures;

/// <summary>The fewest steps, or in real time seconds, in which the tasks that are done could have been.</summary>
internal sealed class LowerBounds(int vertices)
{
    private readonly int[] _namedVisits = new int[vertices], _shelfWork = new int[vertices];
    private long _leastWork;
    private int _picks, _mostNamedVisits;

    public int OfBusiestShelf { get; private set; }

    public int OfFleet(int robots) => (int)((_leastWork + robots - 1) / robots);

    public int VisitsOfBusiestStation(int stations) =>
        _picks == 0 ? 0 : Math.Max(_mostNamedVisits, (_picks + stations - 1) / stations);

    public void Count(Demand done, int release)
    {
        _leastWork += done.LeastWork;
        OfBusiestShelf = Math.Max(OfBusiestShelf, release + done.LeastWork);
        if (done.Transport is not null) return;
        _picks++;
        _shelfWork[done.Shelf.Name] += done.LeastWork;
        if (done.NamesStation) _namedVisits[done.Station]++;
        _mostNamedVisits = Math.Max(_mostNamedVisits, _namedVisits[done.Station]);
        OfBusiestShelf = Math.Max(OfBusiestShelf, _shelfWork[done.Shelf.Name]);
    }
}
