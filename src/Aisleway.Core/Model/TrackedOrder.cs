namespace Aisleway.Model;

/// <summary>An order that a fleet has accepted, and how far it has got. </summary>
internal sealed class TrackedOrder(Order source)
{
    public const int NoStation = -1;

    public Order Source { get; set; } = source;

    public string Id => Source.Id;

    public List<TrackedLine> Lines { get; } = [];

    public long Priority { get; set; }

    public required Tick Release { get; set; }

    public Tick Due { get; set; }

    public OrderState State { get; set; }

    /// <summary>Its place in the order in which planning learnt of them, from 1.</summary>
    public long Serial { get; set; }

    public bool IsKnown => Serial > 0;

    public bool IsOver => State >= OrderState.Done;

    /// <summary>Whether its units are reserved, as the shelves have them all.</summary>
    public bool IsReady { get; set; }

    /// <summary>The station that is to pick it. That is final once it is open, which is at its first take.</summary>
    public int Station { get; set; } = NoStation;

    public long UnitsLeft { get; set; }

    /// <summary>The units that the stock cannot fill.</summary>
    public long Missing => Lines.Sum(line => (long)line.Missing);

    /// <summary>The step at which it ended, or in real time the exact second.</summary>
    public double EndedAt { get; set; }

    /// <summary>The lines with units that no visit is to bring yet.</summary>
    public int LinesUnpromised { get; set; }

    /// <summary>Its index in the window of orders that planning may choose from; negative if it is not there.</summary>
    public int Place { get; set; } = -1;

    /// <summary>How many orders were done when it first came into that window.</summary>
    public long? DoneBefore { get; set; }

    /// <summary>How much its lines count, from its priority, its due time and its age. It is at least 1.</summary>
    public float Weight { get; set; } = 1;

    /// <summary>The measure by which it may make other orders wait. It is coarser than its weight.</summary>
    public float Precedence { get; set; } = 1;
}

/// <summary>What an order wants of one SKU.</summary>
internal sealed class TrackedLine(TrackedOrder order, OrderLine source, Shelf? location)
{
    public TrackedOrder Order => order;

    public OrderLine Source => source;

    public Shelf? Location => location;

    /// <summary>It has one once planning knows of the order.</summary>
    public Article Article { get; set; } = null!;

    public int Picked { get; set; }

    public int Missing { get; set; }

    public int Left => source.Units - Picked - Missing;

    public int Promised { get; private set; }

    public int Unpromised => Left - Promised;

    /// <summary>Changes the units promised, picked or missing, and keeps the totals of the order and the article true.</summary>
    public void Change(int promised = 0, int picked = 0, int missing = 0)
    {
        if (Unpromised > 0) order.LinesUnpromised--;
        Promised += promised;
        Picked += picked;
        Missing += missing;
        if (Unpromised > 0) order.LinesUnpromised++;
        order.UnitsLeft -= picked + missing;
        Article.Wanted -= picked + missing;
        if (order.IsReady) Article.Reserved -= picked + missing;
    }
}

/// <summary>A receipt that a fleet has accepted.</summary>
internal sealed class TrackedReceipt(Receipt source, Article article)
{
    public Receipt Source => source;

    public Article Article => article;

    public bool HasArrived { get; set; }

    /// <summary>The units that were left when it was cancelled.</summary>
    public int Cancelled { get; set; }

    public int Left { get; set; } = source.Units;

    public int Promised { get; set; }

    public int Unpromised => Left - Promised;
}
