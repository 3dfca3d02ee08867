using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Model.Sites;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation.Sites;

namespace Aisleway.Tests;

/// <summary>Simulated robots that carry loads on a site. Gaps and loads are judged from where the robots really are.</summary>
internal sealed class VirtualSite : VirtualLink
{
    private readonly bool[] _wasLoaded;
    private readonly List<(bool IsLift, Point At)> _handlings = [];
    private readonly List<Transport> _transports;
    private SiteJournal _journal;

    public VirtualSite(SiteFleet fleet, Func<FleetFile, FleetFile>? change = null)
    {
        var file = DemoRobots.FleetOf(fleet.Parts.RobotIds);
        File = change?.Invoke(file) ?? file;
        Fleet = fleet;
        Robots = [.. fleet.Robots.Select((_, robot) => DemoRobots.OnSite(fleet, file, robot, FromRobot))];
        _wasLoaded = new bool[Robots.Length];
        _transports = [.. fleet.Parts.Register.All];
        _journal = new(Store, fleet.Parts);
        Connect(new SiteRobotMap(File, fleet.Setup), fleet.Parts);
    }

    public SiteFleet Fleet { get; private set; }

    /// <summary>Runs until all is done, and checks that each load was lifted and put down once, in its places.</summary>
    public void Finish()
    {
        RunUntil(() => Link.IsRunning && Fleet.Parts.Register.OpenCount == 0, 600 + 300 * _transports.Count);
        Assert.Empty(Referee.Faults.Take(1));
        var nodes = Fleet.Setup.Site.Nodes;
        int NodeAt(Point at) => Enumerable.Range(0, nodes.Count).MinBy(node => nodes[node].At.DistanceTo(at));
        IEnumerable<int> Places(bool ofLifts) => _handlings.Where(done => done.IsLift == ofLifts).Select(done => NodeAt(done.At));
        Assert.Equal(_transports.Select(task => task.From).Order(), Places(ofLifts: true).Order());
        Assert.Equal(_transports.Select(task => task.To).Order(), Places(ofLifts: false).Order());
    }

    protected override IDrivenFleet Restore(int[]? cells)
    {
        _journal.Commit();
        Fleet = SiteJournal.Restore(Store, Fleet.Setup, SiteCheckpoints.Save(Fleet.Parts, cells));
        _journal = new(Store, Fleet.Parts);
        return Fleet.Parts;
    }

    protected override void StepUnlessAtRest()
    {
        if (!Fleet.Parts.Watch.IsAtRest) Fleet.Step();
    }

    protected override void Look()
    {
        Point[] points = [.. Robots.Select(robot => new Point(robot.State.At.X, robot.State.At.Y))];
        foreach (var (index, at) in points.Index())
        {
            if (points[..index].Any(other => other.DistanceTo(at) < 2 * Fleet.Setup.Options.Radius - 1e-6))
                Assert.Fail($"robot {index} touches another at {at}, after {Seconds:0.0} s");
            if (Robots[index].State.IsLoaded != _wasLoaded[index]) _handlings.Add((!_wasLoaded[index], at));
            _wasLoaded[index] = Robots[index].State.IsLoaded;
        }
    }
}
