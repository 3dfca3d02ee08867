using System.Diagnostics.Metrics;

namespace Aisleway.Server.Running;

/// <summary>The fleet's figures as instruments, for Prometheus, dotnet-counters or OpenTelemetry.</summary>
internal sealed class Meters : IDisposable
{
    public const string Name = "Aisleway";

    private readonly Meter _meter = new(Name);
    private readonly Histogram<double> _stepTime;

    public Meters(Func<FleetSnapshot> snapshot)
    {
        void Count(string name, Func<Figures, long> read, string description) =>
            _meter.CreateObservableCounter(name, () => read(snapshot().Figures), description: description);
        void Gauge(string name, Func<Figures, int> read, string description) =>
            _meter.CreateObservableGauge(name, () => read(snapshot().Figures), description: description);

        Count("steps", figures => figures.Step, "Steps run");
        Count("tasks.done", figures => figures.TasksDone, "Tasks done");
        Count("tasks.cancelled", figures => figures.TasksCancelled, "Tasks cancelled");
        Count("overruns", figures => figures.Overruns, "Steps that took longer than their budget");
        Count("distance", figures => figures.TotalDistance, "Cells driven");
        Gauge("tasks.waiting", figures => figures.TasksWaiting, "Tasks with no robot yet");
        Gauge("tasks.blocked", figures => figures.TasksBlocked, "Tasks that cannot be done for now");
        Gauge("robots", figures => figures.Robots, "Robots in the fleet");
        Gauge("robots.busy", figures => figures.RobotsBusy, "Robots on a trip");
        Gauge("trouble", figures => figures.Trouble is null ? 0 : 1, "1 while the fleet is stalled or cannot store");
        _stepTime = _meter.CreateHistogram<double>("step.seconds", description: "Time to plan a step");
        if (snapshot().Figures.Orders is null) return;

        Count("orders.done", figures => figures.Orders!.Done, "Orders done");
        Count("orders.cancelled", figures => figures.Orders!.Cancelled, "Orders cancelled");
        Count("orders.late", figures => figures.Orders!.Late, "Orders done after they were due");
        Count("lines.picked", figures => figures.Orders!.LinesPicked, "Order lines picked in full");
        Count("units.picked", figures => figures.Orders!.UnitsPicked, "Units picked");
        Count("units.stowed", figures => figures.Orders!.UnitsStowed, "Units stowed");
        Gauge("orders.waiting", figures => figures.Orders!.Waiting, "Orders that wait for a station");
        Gauge("orders.awaiting_goods", figures => figures.Orders!.AwaitingGoods, "Orders for which the shelves lack something");
        Gauge("orders.open", figures => figures.Orders!.Open, "Orders that hold a slot at a station");
        Gauge("receipts.open", figures => figures.Orders!.ReceiptsOpen, "Receipts with units still to stow");
    }

    public void CountStep(TimeSpan time) => _stepTime.Record(time.TotalSeconds);

    public void Dispose() => _meter.Dispose();
}
