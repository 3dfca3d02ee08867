namespace Aisleway.Server.Running;

/// <summary>The tasks done by a step or, in a fleet with stock, the tasks and orders.</summary>
internal sealed record Sample(int Step, int Done);

/// <summary>What the console's chart shows: a fixed amount, however long the fleet runs.</summary>
internal sealed class History(int stepsPerSample = 5)
{
    private const int SamplesKept = 200;

    private readonly Queue<Sample> _samples = new();

    public Sample[] Samples => [.. _samples];

    public void Record(int step, int done)
    {
        if (step % stepsPerSample == 0) _samples.Enqueue(new(step, done));
        if (_samples.Count > SamplesKept) _samples.Dequeue();
    }
}
