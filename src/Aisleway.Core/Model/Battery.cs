namespace Aisleway;

/// <summary>The battery that every robot has. It is full at the start.</summary>
/// <param name="Capacity">The most that it holds.</param>
public sealed record Battery(int Capacity)
{
    /// <summary>What a move or a turn costs. On a site a move is a metre, and turns are free.</summary>
    public int Move { get; init; } = 1;

    /// <summary>What a move or a turn costs under a load.</summary>
    public int LoadedMove { get; init; } = 2;

    /// <summary>What a step standing on a charger gives.</summary>
    public int Charge { get; init; } = 10;

    internal void Check()
    {
        if (((int[])[Capacity, Move, LoadedMove, Charge]).Any(value => value is < 1 or > Limits.Charge) || LoadedMove < Move)
            throw new InputException(
                $"a battery's figures must be from 1 to {Limits.Charge}, and a loaded move must cost no less than another");
    }
}
