using Aisleway.Dispatch;
using Aisleway.Model;

namespace Aisleway.Tests;

public class TripTests
{
    [Fact]
    public void OneLiftServesSeveralDemandsAtSeveralStations()
    {
        var (fleet, events) = Run(cancelAtLift: null);
        Assert.Equal("Lift Pick:a@0 Pick:b@0 Pick:d@0 Pick:c@6 Drop", events);
        Assert.Equal(4, fleet.Summarise().TasksDone);
    }

    [Theory]
    [InlineData("a", "Lift Pick:b@0 Pick:d@0 Pick:c@6 Drop")]
    [InlineData("c", "Lift Pick:a@0 Pick:b@0 Pick:d@0 Drop")]
    public void ACancelledStopIsLeftOutAndTheTripGoesOn(string task, string expected)
    {
        var (fleet, events) = Run(task);
        Assert.Equal(expected, events);
        Assert.Equal((3, 1), (fleet.Summarise().TasksDone, fleet.Summarise().TasksCancelled));
    }

    private static (Fleet Fleet, string Events) Run(string? cancelAtLift)
    {
        var fleet = Runs.NewFleet("P.....P/...S...", [(1, 1)], new() { PickTime = 2, NewPolicy = view => new AllInOneTrip(view) });
        fleet.Add("abcd".Select(id => new PickTask($"{id}", new(3, 1)) { Station = new(id == 'c' ? 6 : 0, 0) }));
        List<string> seen = [];
        fleet.Run(step =>
        {
            foreach (var happening in step.Events)
            {
                if (happening.Kind == FleetEventKind.Pick) seen.Add($"Pick:{happening.TaskId}@{fleet.PositionOf(0).X}");
                if (happening.Kind is FleetEventKind.Lift or FleetEventKind.Drop) seen.Add($"{happening.Kind}");
                if (happening.Kind == FleetEventKind.Lift && cancelAtLift is not null) fleet.Cancel(cancelAtLift);
            }
        });
        Assert.True(fleet.IsFinished);
        return (fleet, string.Join(' ', seen));
    }

    private sealed class AllInOneTrip(DispatchView view) : IDispatchPolicy
    {
        public void Dispatch(Tick now, IDecisions decisions)
        {
            if (view.Offers.IsEmpty) return;
            var waiting = view.ShelfIn(view.Offers[0]).Waiting.ToArray();
            decisions.StartTrip(0, waiting[0], waiting[0].Station);
            foreach (var demand in waiting[1..]) decisions.AddStop(view.TripOf(0)!, demand, demand.Station);
        }
    }
}
