using Aisleway.Model;

namespace Aisleway.Simulation.Figures;

/// <summary>The fewest steps, or in real time seconds, in which the tasks that are done could have been.</summary>
internal sealed class LowerBounds(int vertices)
{
    private readonly int[] _namedVisits = new int[vertices], _shelfWork = new int[vertices];
    private long _leastWork;
    private int _mostNamedVisits;

    public int OfBusiestShelf { get; private set; }

    public int OfFleet(int robots) => (int)((_leastWork + robots - 1) / robots);

    public int VisitsOfBusiestStation(int tasks, int stations) => Math.Max(_mostNamedVisits, (tasks + stations - 1) / stations);

    public void Count(Demand done, int release)
    {
        _leastWork += done.LeastWork;
        _shelfWork[done.Shelf.Name] += done.LeastWork;
        if (done.NamesStation) _namedVisits[done.Station]++;
        _mostNamedVisits = Math.Max(_mostNamedVisits, _namedVisits[done.Station]);
        OfBusiestShelf = Math.Max(OfBusiestShelf, Math.Max(_shelfWork[done.Shelf.Name], release + done.LeastWork));
    }
}
