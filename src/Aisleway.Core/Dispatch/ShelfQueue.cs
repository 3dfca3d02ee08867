namespace Aisleway.Dispatch;

/// <summary>A shelf, and the tasks that want it. They take turns.</summary>
internal sealed class ShelfQueue(int name)
{
    /// <summary>How far down the queue a dispatcher may look.</summary>
    public const int Lookahead = 8;

    /// <summary>The cell on which the layout shows the shelf.</summary>
    public int Name { get; } = name;

    /// <summary>Where it stands, or is going back to.</summary>
    public int Slot { get; set; } = name;

    /// <summary>The tasks released for it so far.</summary>
    public int Uses { get; set; }

    /// <summary>The further steps that a robot should drive to move this shelf out of a slot that a busier one needs.</summary>
    public int Pull { get; set; }

    /// <summary>In order of priority, then of release.</summary>
    public List<Job> Waiting { get; } = [];

    public long WaitingWork { get; set; }

    public Job? Active { get; set; }

    public int LongestNextTrip
    {
        get
        {
            int longest = 0;
            for (int index = 0; index < Math.Min(Waiting.Count, Lookahead); index++)
                longest = Math.Max(longest, Waiting[index].Trip);
            return longest;
        }
    }
}
