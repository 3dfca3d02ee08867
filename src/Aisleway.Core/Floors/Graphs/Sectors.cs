namespace Aisleway.Floors.Graphs;

/// <summary>Cuts a two-way floor into sectors of about one size. Each new centre is the cell farthest from those before.</summary>
internal sealed class Sectors
{
    private readonly int[] _sectorOf;
    private readonly List<int> _centres = [];

    public Sectors(Grid grid, int most)
    {
        _sectorOf = new int[grid.Count];
        // A region without a centre counts as far away as it is large, so that small pockets do not use the centres up.
        int[] regions = Regions.Label(grid.ToGraph());
        var regionSizes = regions.CountBy(region => region).ToDictionary();
        int[] moves = [.. regions.Select((region, cell) => grid.IsOpen(cell) ? regionSizes[region] : 0)];
        Radius = moves.Max();
        do
        {
            AddSector(grid, Array.IndexOf(moves, Radius), moves);
            Radius = moves.Max();
        }
        while (Count < most && Radius > 0);
    }

    public int Count => _centres.Count;

    /// <summary>The most moves from a cell to its sector's centre.</summary>
    public int Radius { get; }

    public int CentreOf(int sector) => _centres[sector];

    /// <summary>A cell's sector. Pockets too small for one of their own belong to the first.</summary>
    public int Of(int cell) => _sectorOf[cell];

    private void AddSector(Grid grid, int centre, int[] moves)
    {
        var queue = new Queue<int>([centre]);
        moves[centre] = 0;
        while (queue.TryDequeue(out int cell))
        {
            _sectorOf[cell] = Count;
            foreach (int next in grid.Neighbours(cell, grid.Exits[cell]))
            {
                if (moves[next] <= moves[cell] + 1) continue;
                moves[next] = moves[cell] + 1;
                queue.Enqueue(next);
            }
        }
        _centres.Add(centre);
    }
}
