using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>
/// A copy of what a dispatcher first asks of a wanted shelf. It asks that of thousands, several times a second, which takes far
/// longer if it has to follow each shelf to its queue, and that to its demands.
/// </summary>
internal readonly struct QueueHead
{
    public QueueHead(Shelf shelf)
    {
        var waiting = shelf.Waiting;
        First = waiting[0];
        (Priority, Station, NamesStation) = (First.Priority, First.Station, First.NamesStation);
        (WaitingWork, HasOthers) = (shelf.WaitingWork, waiting.Length > 1);
        foreach (var other in waiting[..Math.Min(waiting.Length, Shelf.Lookahead)])
            OffersChoice |= other.Station != Station || other.NamesStation != NamesStation;
    }

    public Demand First { get; }

    public long Priority { get; }

    public long WaitingWork { get; }

    public int Station { get; }

    public bool NamesStation { get; }

    public bool HasOthers { get; }

    /// <summary>Whether some other demand near the head is for another station.</summary>
    public bool OffersChoice { get; }
}
