using System.Runtime.InteropServices;

namespace Aisleway.Floors.Graphs;

/// <summary>Lends out distance fields, making each on first use and keeping their tables under a memory cap.</summary>
/// <remarks>A profile is the index of one of its weighted grids: the floor as loaded robots see it, for instance.</remarks>
internal sealed class DistanceFieldCache
{
    private const long DefaultMemoryCap = 640L << 20;

    // Up to this size a table costs little more than a patch, so every goal gets its own.
    private const int SmallFloor = 4096;

    // In steps. Closer hubs would cost more tables and save almost no detour.
    private const int LeastHubReach = 12;

    // Hubs are spaced so that those of two profiles fit in memory, with some to spare.
    private const double ProfilesToFit = 2.5;

    // In steps beyond the hub. The margin lets a robot notice its real goal before it has gone out of its way for the hub.
    private const int LeastPatchMargin = 8, GreatestPatchMargin = 32;

    private readonly WeightedGrid[] _floors;
    private readonly Grid _grid;
    private readonly int _stepCost, _capacity, _hubReach, _threads, _shift;
    private readonly Dictionary<(int Profile, int Goal, bool Exact), DistanceField> _fields = [];
    private readonly HubTable?[][] _hubs;
    private readonly List<HubTable> _tables = [];
    private readonly List<HubTable> _unfilled = [], _outdated = [];
    private readonly PatchPool _patches = new();
    private readonly Dijkstra _dijkstra = new();
    private readonly List<int> _settled = [];
    private readonly int[] _scratch;
    private long _clock, _renewalCredit;

    public DistanceFieldCache(WeightedGrid[] floors, int stepCost, int threads, long memoryCap = DefaultMemoryCap)
    {
        _floors = floors;
        _grid = floors[0].Grid;
        _stepCost = stepCost;
        _threads = threads;
        // Tables of poses are four times as large, and so is their cap.
        _shift = floors[0].Shift;
        _capacity = (int)(memoryCap / (sizeof(int) * _grid.Count));
        // A hub serves about its reach squared in cells.
        int reachInSteps = Math.Max(LeastHubReach, (int)Math.Sqrt(ProfilesToFit * _grid.Count / _capacity));
        _hubReach = _grid.Count <= SmallFloor ? 0 : stepCost * reachInSteps * (_shift > 0 ? 3 : 2) / 2;
        _hubs = [.. floors.Select(_ => new HubTable?[_grid.Count])];
        _scratch = new int[_grid.Count << _shift];
        Array.Fill(_scratch, Graph.Unreachable);
    }

    public int TableCount => _tables.Count;

    /// <summary>Changes a profile's costs. Its tables are renewed as they are borrowed, as far as that is allowed.</summary>
    public void Revise(int profile, WeightedGrid revised) => _floors[profile] = revised;

    /// <summary>Allows renewals that visit this many more places.</summary>
    public void AllowRenewals(long work) => _renewalCredit = Math.Min(_renewalCredit, _scratch.Length) + work;

    /// <summary>Has a field's table filled again, as its profile's barriers have changed.</summary>
    public void Refill(DistanceField field)
    {
        if (!_unfilled.Contains(field.Table!)) _unfilled.Add(field.Table!);
    }

    /// <summary>Makes the tables that a profile's goals can need, wherever they lie.</summary>
    public HubEstimates Cover(int profile)
    {
        for (int cell = 0; cell < _grid.Count; cell++)
        {
            // One cell in five, evenly spread, leaves no goal without a hub nearby.
            var (x, y) = _grid.Locate(cell);
            if (_grid.IsOpen(cell) && (_hubReach == 0 || (x + 2 * y) % 5 == 0)) Return(Borrow(profile, cell, exact: false));
        }
        FillTables();
        return new(_grid, cell => FilledTableAt(profile, cell), _stepCost);
    }

    /// <summary>Lends a field, which may be read after the next <see cref="FillTables"/>.</summary>
    /// <param name="profile">The weighted grid on which to measure.</param>
    /// <param name="goal">The cell to which the field leads.</param>
    /// <param name="exact">Whether the goal must be its own hub.</param>
    public DistanceField Borrow(int profile, int goal, bool exact)
    {
        exact |= _hubReach == 0;
        ref var field = ref CollectionsMarshal.GetValueRefOrAddDefault(_fields, (profile, goal, exact), out _);
        if (field is null || (field.Users > 0 && IsDue(field.Table!))) field = new(_grid.Width << _shift);
        field.Users++;
        if (field.Users > 1) return field;
        if (exact) field.Attach(Renewed(_hubs[profile][goal]) ?? NewTable(profile, goal), 0);
        else AttachToNearbyHub(field, profile, goal);
        return field;
    }

    public void Return(DistanceField field)
    {
        field.Users--;
        if (field.Users > 0) return;
        field.Table!.LastUse = ++_clock;
        field.Detach(_patches);
    }

    /// <summary>Whether a goal can have a table of its own without crowding out the hubs.</summary>
    public bool HasRoomForExact => _tables.Count < _capacity || _tables.Exists(table => table.Users == 0);

    public void FillTables()
    {
        if (_unfilled.Count > 1 && _threads > 1 && _grid.Count > SmallFloor) FillInParallel();
        else foreach (var table in _unfilled) Fill(table, _dijkstra);
        _unfilled.Clear();
    }

    private HubTable? FilledTableAt(int profile, int cell)
    {
        FillTables();
        return _hubs[profile][cell];
    }

    private void FillInParallel() => Parallel.ForEach(
        _unfilled,
        new ParallelOptions { MaxDegreeOfParallelism = _threads },
        () => new Dijkstra(),
        (table, _, dijkstra) => Fill(table, dijkstra),
        _ => { });

    private Dijkstra Fill(HubTable table, Dijkstra dijkstra)
    {
        dijkstra.Fill(table.Floor, table.Floor.GoalsAt(table.Hub, stackalloc int[4]), table.Distances);
        return dijkstra;
    }

    private void AttachToNearbyHub(DistanceField field, int profile, int goal)
    {
        _dijkstra.Start(_floors[profile], _floors[profile].GoalsAt(goal, stackalloc int[4]), _scratch);
        var table = FindHub(profile, _hubReach);
        // With memory full, a distant hub and a large patch still cost less than another table.
        if (table is null && !HasRoomForExact) table = FindHub(profile, DistanceField.FarthestInPatch / 2);
        table = Renewed(table) ?? NewTable(profile, FirstPassable(profile) ?? goal);
        if (!ReferenceEquals(table.Floor, _floors[profile])) SearchAgainToHub(table, goal);
        // A robot may reach the hub facing any way, and so need two turns more than the best.
        int hubToGoal = table.Hub == goal ? 0 : table.Floor.LeastAt(_scratch, table.Hub) + 2 * _floors[profile].TurnCost;
        field.Attach(table, hubToGoal);
        if (table.Hub != goal)
        {
            int radius = hubToGoal + Math.Min(hubToGoal + LeastPatchMargin * _stepCost, GreatestPatchMargin * _stepCost);
            while (_dijkstra.Radius <= radius && !_dijkstra.IsExhausted) _dijkstra.SettleNext(_settled);
            field.SetPatch(_settled, _scratch, _patches);
        }
        _dijkstra.Reset(_settled);
    }

    // A patch must have its table's costs, or going downhill could end where the two meet.
    private void SearchAgainToHub(HubTable table, int goal)
    {
        _dijkstra.Reset(_settled);
        _dijkstra.Start(table.Floor, table.Floor.GoalsAt(goal, stackalloc int[4]), _scratch);
        while (_dijkstra.Radius <= _scratch[table.Hub << _shift] && !_dijkstra.IsExhausted) _dijkstra.SettleNext(_settled);
    }

    // Old costs are merely second best, but old barriers would lead robots into an obstacle.
    private bool IsDue(HubTable table) => table.Floor.Barriers != _floors[table.Profile].Barriers
        || (_renewalCredit >= _scratch.Length && !ReferenceEquals(table.Floor, _floors[table.Profile]) && HasRoomForExact);

    private HubTable? Renewed(HubTable? table)
    {
        if (table is null || !IsDue(table)) return table;
        _renewalCredit = Math.Max(0, _renewalCredit - _scratch.Length);
        _outdated.Add(table);
        return NewTable(table.Profile, table.Hub);
    }

    private HubTable? FindHub(int profile, int reach)
    {
        bool[] barriers = _floors[profile].Barriers;
        while (_dijkstra.Radius <= reach && !_dijkstra.IsExhausted)
        {
            int known = _settled.Count;
            _dijkstra.SettleNext(_settled);
            foreach (int place in CollectionsMarshal.AsSpan(_settled)[known..])
                if (_hubs[profile][place >> _shift] is { } table && !barriers[place >> _shift]) return table;
        }
        return null;
    }

    private int? FirstPassable(int profile)
    {
        foreach (int place in _settled)
            if (!_floors[profile].Barriers[place >> _shift]) return place >> _shift;
        return null;
    }

    private HubTable NewTable(int profile, int hub)
    {
        var table = _outdated.Find(old => old.Users == 0) ?? (_tables.Count >= _capacity ? LeastRecentlyUsed() : null);
        if (table is null)
        {
            table = new HubTable(GC.AllocateUninitializedArray<int>(_scratch.Length));
            _tables.Add(table);
        }
        else if (!_outdated.Remove(table))
        {
            _hubs[table.Profile][table.Hub] = null;
        }
        table.Profile = profile;
        table.Floor = _floors[profile];
        table.Hub = hub;
        if (!_unfilled.Contains(table)) _unfilled.Add(table);
        _hubs[profile][hub] = table;
        return table;
    }

    private HubTable? LeastRecentlyUsed() => _tables.Where(table => table.Users == 0).MinBy(table => table.LastUse);
}
