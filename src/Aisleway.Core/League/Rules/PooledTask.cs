namespace Aisleway.League.Rules;

/// <summary>A task of the pool.</summary>
internal sealed class PooledTask(int id, int revealedAt, int[] errands)
{
    public int Id => id;

    public int RevealedAt => revealedAt;

    public int[] Errands => errands;

    /// <summary>Once this is above 0 the task is open, and stays with its robot.</summary>
    public int ErrandsDone { get; set; }

    public int OpenedAt { get; set; }

    public int FinishedAt { get; set; }

    public int? Robot { get; set; }

    /// <summary>The way over its errands, once that has been estimated.</summary>
    public float? Length { get; set; }
}
