namespace Aisleway.Execution;

/// <summary>A robot's hold on one vertex of its path. The times are those expected, in seconds.</summary>
/// <param name="robot">Whose it is.</param>
/// <param name="vertex">What it holds.</param>
/// <param name="edge">The edge by which the robot comes.</param>
internal sealed class Visit(int robot, int vertex, int edge)
{
    public int Robot => robot;

    public int Vertex => vertex;

    public int Edge => edge;

    /// <summary>How fast the robot comes, the same on all the edges of a run; null where it starts.</summary>
    public DriveTimes? Times { get; init; }

    /// <summary>Where it faces once it has come, and done what the vertex demands.</summary>
    public double Heading { get; init; }

    /// <summary>The seconds from its coming to rest until it has done that.</summary>
    public double SettleTime { get; init; }

    /// <summary>When the robot must have the vertex, or else begin to brake for the one before.</summary>
    public double Claim { get; set; }

    /// <summary>When the robot reaches the next vertex; never, at the end of its path.</summary>
    public double Release { get; set; } = double.PositiveInfinity;

    /// <summary>Whether the robot comes to rest here, where it could otherwise roll through.</summary>
    public bool Halts { get; set; }

    /// <summary>Whether the robot has a lift, pick, drop or charge here, and waits to be told how long that takes.</summary>
    public bool IsStop { get; set; }

    /// <summary>At a halt: when the robot could set off, having arrived, done its work and turned.</summary>
    public double Ready { get; set; }

    /// <summary>At a halt: when it is to set off.</summary>
    public double Depart { get; set; }

    /// <summary>At a stop: how long before <see cref="Ready"/> its work is to end.</summary>
    public double TurnTime { get; set; }

    public Visit Copy() => (Visit)MemberwiseClone();

    /// <summary>Takes back what was to happen here when a copy was made.</summary>
    public void Resume(Visit copy)
    {
        Release = copy.Release;
        Halts = copy.Halts;
        IsStop = copy.IsStop;
        Ready = copy.Ready;
        Depart = copy.Depart;
        TurnTime = copy.TurnTime;
    }
}
