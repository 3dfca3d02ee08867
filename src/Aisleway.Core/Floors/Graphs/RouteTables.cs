namespace Aisleway.Floors.Graphs;

/// <summary>Distances between any two vertices. Slots are many, so a table is kept for the other end of a route.</summary>
internal sealed class RouteTables(Graph graph, bool[] isSlot, bool avoidsSlots)
{
    private readonly StepTables _byGoal = StepTables.Over(graph, avoidsSlots ? isSlot : null);
    private readonly StepTables _byStart = StepTables.Over(graph.Reversed, avoidsSlots ? isSlot : null);

    public int Between(int from, int to) => isSlot[to] ? _byStart.Steps(to, from) : _byGoal.Steps(from, to);
}
