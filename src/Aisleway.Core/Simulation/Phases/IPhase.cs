namespace Aisleway.Simulation.Phases;

/// <summary>One part of every step of a <c>Loop</c>.</summary>
internal interface IPhase
{
    void Run(int now);
}

/// <summary>Phases that step 0 leaves out, as it only gives out the first work.</summary>
internal sealed class FromStepOne(params IPhase?[] phases) : IPhase
{
    public void Run(int now)
    {
        if (now == 0) return;
        foreach (var phase in phases) phase?.Run(now);
    }
}
