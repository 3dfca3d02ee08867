using Aisleway.Graphs;

namespace Aisleway.Traffic;

/// <summary>Who may go where.</summary>
/// <param name="Grid">The moves open to an unloaded robot.</param>
/// <param name="Slots">Cells made for a shelf, whether or not one belongs there.</param>
/// <param name="ShelfHomes">Cells that belong to a shelf. Loaded robots cannot count on passing through them.</param>
/// <param name="ShelfStands">Cells on which a shelf stands now. The fleet keeps this up to date.</param>
/// <param name="NoParking">Cells that idle robots should leave free.</param>
/// <param name="IdleExits">The moves that do not take an idle robot somewhere from which it could never work again.</param>
internal sealed record Roads(
    Grid Grid, bool[] Slots, bool[] ShelfHomes, bool[] ShelfStands, bool[] NoParking, Directions[] IdleExits)
{
    /// <summary>Every move that such a robot can always make, in reading order.</summary>
    public IEnumerable<(int From, int To)> Moves(bool loaded) => Enumerable.Range(0, Grid.Count)
        .SelectMany(from => Grid.Neighbours(from, Grid.Exits[from]).Select(to => (From: from, To: to)))
        .Where(move => !loaded || !(ShelfHomes[move.From] || ShelfHomes[move.To]));
}
