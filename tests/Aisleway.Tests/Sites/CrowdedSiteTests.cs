using Aisleway.Floors;
using static Aisleway.Tests.SmallSites;

namespace Aisleway.Tests;

public sealed class CrowdedSiteTests
{
    private const int Seeds = 5;

    /// <summary>Two loops, joined by a one-direction block. The envelope at s reaches p, so robots on p, q and r are jammed.</summary>
    private static Site LoopsWithAnEnvelope()
    {
        var plan = SiteOf(
            "a:0,0 b:2,0 c:4,0 d:6,0 e:8,0 f:10,0 g:12,0 h:14,0 i:-2,2 j:-6,2 k:-10,2 l:-10,-2 m:-6,-2 n:-2,-2 "
            + "o:16,-2 p:20,-2 q:24,-2 r:24,2 s:20,2 t:16,2",
            "a-b b-c c-d d-e e-f f-g g-h a>i i>j j>k k>l l>m m>n n>a h>o o>p p>q q>r r>s s>t t>h").Plan;
        return new(plan with
        {
            Nodes = [.. plan.Nodes.Select(node => node.Id == "s" ? node with { Envelope = 3.7 } : node)],
            Stations = [.. "jlpr".Select(node => new SiteStation($"at-{node}", [node - 'a']))],
            Blocks = [new("corridor", [.. Enumerable.Range(0, 8)], []) { TakesOneDirection = true }],
        });
    }

    [Theory]
    [InlineData(4, 0)]
    [InlineData(5, 0)]
    [InlineData(5, 0.003)]
    public void RobotsAreNeverLeftJammedByAnEnvelopeOrAOneDirectionBlock(int robots, double faultRate)
    {
        var scenario = new Scenario(LoopsWithAnEnvelope()) { RobotCount = robots, TaskCount = 30 };
        foreach (var replica in (scenario with { Options = new() { FaultRate = faultRate } }).Replicas(Seeds))
            Assert.Equal(30, Runs.ToEnd(replica.NewFleet(), context: $"seed {replica.Options.Seed}:").Summary.TasksDone);
    }
}
