namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>One side of a branching: the plans in which a robot pays at most a price at a step, or those with more.</summary>
internal readonly record struct Split(int Robot, int Step, int Price, bool IsNear)
{
    public Split Opposite => this with { IsNear = !IsNear };

    public bool Allows(int step, int price) => step != Step || (IsNear ? price <= Price : price > Price);
}
