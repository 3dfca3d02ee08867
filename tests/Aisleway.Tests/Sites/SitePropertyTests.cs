using Aisleway.Simulation.Sites;

namespace Aisleway.Tests;

public sealed class SitePropertyTests
{
    private const int Seeds = 25;

    [Theory]
    [InlineData(SiteKind.Loops)]
    [InlineData(SiteKind.Tree)]
    [InlineData(SiteKind.Tangle)]
    public void AFleetOnUpToAThirdOfTheNodesDoesEveryTaskAndBreaksNoRule(SiteKind kind)
    {
        int escorts = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var site = new RandomSites(seed).Draw(kind);
            int robots = random.Next(1, 1 + site.Nodes.Count / 3);
            var limits = new Kinematics
            {
                TopSpeed = 0.5 * random.Next(1, 5),
                Acceleration = 0.5 * random.Next(1, 4),
                TurnRate = 45 * random.Next(1, 5),
                LiftTime = random.Next(4),
            };
            var setup = new SiteSetup(site, new() { Kinematics = limits, Seed = seed }, robots);
            var fleet = new SiteFleet(setup, setup.Place(robots));
            fleet.Add([.. setup.Places.Draw(15, seed).Select(task => task with { Release = random.Next(2) * random.Next(100) })]);
            fleet.Finish($"{kind}, seed {seed}:");
            escorts += fleet.Summarise().Escorts;
        }
        Assert.True(escorts > Seeds);
    }
}
