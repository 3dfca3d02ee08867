using Aisleway.Graphs;

namespace Aisleway.Traffic;

/// <summary>Provides each route with the distance fields for its legs.</summary>
internal sealed class Navigator
{
    private const byte AgainstLaneSurcharge = Route.StepCost / 2;

    private readonly Terrain[] _terrains;
    private readonly DistanceFields _fields;
    private readonly DistanceField[] _borrowed = new DistanceField[Route.MostLegs];

    public Navigator(Roads roads, int threads)
    {
        byte[] laneCosts = LaneGuidance.MoveCosts(roads, Route.StepCost, AgainstLaneSurcharge);
        var unloaded = Terrain.Even(roads.Grid, moveCost: Route.StepCost);
        var loaded = unloaded with { Barriers = roads.ShelfHomes };
        _terrains = [unloaded with { MoveCosts = laneCosts }, loaded with { MoveCosts = laneCosts }, unloaded, loaded];
        _fields = new(_terrains, Route.StepCost, threads);
    }

    /// <summary>Gives a route new legs. Their fields are ready after <see cref="Prepare"/>.</summary>
    public void SetLegs(Route route, int start, ReadOnlySpan<Leg> legs)
    {
        bool direct = route.IsUrgent && _fields.HasRoomForExact;
        route.MoveCosts = _terrains[TerrainOf(direct, loaded: false)].MoveCosts;
        // Borrows before it returns, so that a field which the old and new legs share is not made twice.
        for (int leg = 0; leg < legs.Length; leg++)
            _borrowed[leg] = _fields.Borrow(TerrainOf(direct, legs[leg].Loaded), legs[leg].Goal, exact: direct);
        for (int leg = 0; leg < route.LegCount; leg++) _fields.Return(route.FieldOf(leg));
        route.SetLegs(start, legs, _borrowed);
    }

    /// <summary>Makes a route's fields fit to read, for a robot that stands on <paramref name="cell"/>.</summary>
    public void Prepare(Route route, int cell)
    {
        _fields.FillTables();
        for (int index = 0; index < route.LegCount; cell = route.GoalOf(index++))
        {
            var shared = route.FieldOf(index);
            if (shared.At(cell) < Terrain.Unreachable) continue;
            // The hub lies on a side of the goal that this robot cannot get to.
            route.FieldOf(index) = _fields.Borrow(shared.Table!.Terrain, route.GoalOf(index), exact: true);
            _fields.Return(shared);
            _fields.FillTables();
        }
    }

    private static int TerrainOf(bool direct, bool loaded) => (direct ? 2 : 0) + (loaded ? 1 : 0);
}
