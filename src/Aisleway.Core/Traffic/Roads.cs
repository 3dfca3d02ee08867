using Aisleway.Graphs;

namespace Aisleway.Traffic;

/// <summary>Who may go where.</summary>
/// <param name="Grid">The moves open to an unloaded robot.</param>
/// <param name="ShelfHomes">Cells that belong to a shelf. Loaded robots cannot count on passing through them.</param>
/// <param name="ShelfStands">Cells on which a shelf stands now. The fleet keeps this up to date.</param>
/// <param name="NoParking">Cells that idle robots should leave free.</param>
/// <param name="IdleExits">The moves that do not take an idle robot somewhere from which it could never work again.</param>
internal sealed record Roads(Grid Grid, bool[] ShelfHomes, bool[] ShelfStands, bool[] NoParking, Directions[] IdleExits);
