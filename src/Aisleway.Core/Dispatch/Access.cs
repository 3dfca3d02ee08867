using Aisleway.Topology;

namespace Aisleway.Dispatch;

/// <summary>Who can still get where, with some cells shut.</summary>
internal sealed class Access
{
    private readonly WeightedGrid _unloaded, _loaded;
    private readonly int[] _unloadedRegions, _loadedRegions, _scratch;
    private readonly Dijkstra _dijkstra = new();
    private readonly Dictionary<(int From, int To, bool Loaded), bool> _known = [];

    public Access(Grid grid, bool[] shelfHomes, bool[] shut)
    {
        _unloaded = WeightedGrid.Even(grid, [.. shut]);
        _loaded = _unloaded with { Barriers = [.. shut.Zip(shelfHomes, (first, second) => first || second)] };
        (_unloadedRegions, _loadedRegions, _scratch) = (Regions.Label(grid.ToGraph(), _unloaded.Barriers), Regions.Label(grid.ToGraph(), _loaded.Barriers), new int[grid.Count]);
    }

    public bool IsShut(int cell) => _unloaded.Barriers[cell];

    public bool Serves(int shelf, int station) => Leads(shelf, station, loaded: true) && Leads(station, shelf, loaded: true);

    public bool Leads(int from, int to, bool loaded)
    {
        if (from == to || IsShut(to)) return from == to;
        var (grid, regions) = (_unloaded.Grid, loaded ? _loadedRegions : _unloadedRegions);
        // A slot lies in no region, so routes are compared by their second and their last but one cell.
        foreach (int exit in grid.Exits[from])
        {
            int second = grid.Neighbour(from, exit);
            if (second == to) return true;
            foreach (int entry in grid.Entries[to])
                if (regions[second] != Regions.None && regions[second] == regions[grid.Neighbour(to, entry)]) return true;
        }
        if (grid.IsTwoWay) return false;
        if (_known.TryGetValue((from, to, loaded), out bool leads)) return leads;
        _dijkstra.Fill(loaded ? _loaded : _unloaded, [to], _scratch);
        return _known[(from, to, loaded)] = _scratch[from] < Graph.Unreachable;
    }
}
