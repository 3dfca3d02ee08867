namespace Aisleway.Model;

/// <summary>Units that are to be taken from a shelf, or put on it, during a visit to a station.</summary>
internal abstract class Handling(int units)
{
    public int Units => units;

    /// <summary>Once the shelf is at the station: when this begins, in real time.</summary>
    public double? Start { get; set; }

    /// <summary>Once the shelf is at the station: when this ends.</summary>
    public Moment End { get; set; }

    /// <summary>Once the shelf is at the station, and where faces count: the one that it must show for this.</summary>
    public char? Face { get; set; }

    /// <summary>When it has been turned to that.</summary>
    public Moment? TurnEnd { get; set; }

    /// <summary>Once a server has asked a picker for it: the name by which the picker confirms it.</summary>
    public string? PickId { get; set; }

    public bool IsConfirmed { get; set; }
}

internal sealed class Take(TrackedLine line, Bin bin, int units) : Handling(units)
{
    public TrackedLine Line => line;

    public TrackedOrder Order => line.Order;

    public Bin Bin => bin;
}

internal sealed class Stow(TrackedReceipt receipt, int units) : Handling(units)
{
    public TrackedReceipt Receipt => receipt;
}
