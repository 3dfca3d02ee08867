using Aisleway.Floors.Graphs;

namespace Aisleway.League.Matching;

/// <summary>A coarse map of the floor: its sectors, and the way from each to each in plain moves.</summary>
internal sealed class SectorWays
{
    private const int MostSectors = 256;

    public SectorWays(Grid grid, TripTimes times)
    {
        Sectors = new(grid, MostSectors);
        int[] centres = [.. Enumerable.Range(0, Sectors.Count).Select(Sectors.CentreOf)];
        // Prices need a finite way between any two sectors. No robot is sent along one that does not exist.
        float Way(int from, int to) => times.AreConnected(from, to) ? times.Way(from, to) : grid.Manhattan(from, to);
        From = Array.ConvertAll(centres, from => Array.ConvertAll(centres, to => Way(from, to)));
    }

    public Sectors Sectors { get; }

    /// <summary>For each sector, the ways to all.</summary>
    public float[][] From { get; }
}
