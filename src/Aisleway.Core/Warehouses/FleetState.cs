namespace Aisleway.Warehouses;

/// <summary>
/// What a fleet needs, besides its open tasks, to carry on. It is stored as JSON, so names and meanings must stay.
/// </summary>
/// <param name="Step">The last step run.</param>
/// <param name="Poses">Each robot's cell and heading.</param>
/// <param name="Totals">The figures so far.</param>
/// <param name="UnreportedCancels">Tasks cancelled since that step, whose events the next step owes.</param>
internal sealed record FleetState(int Step, int[] Poses, Totals Totals, string[] UnreportedCancels);

internal sealed record Totals(int Done, int Cancelled, long Distance, long BusySteps, long Picks);

/// <summary>A task that was open when its fleet stopped.</summary>
/// <param name="Task">The task, with its present priority.</param>
/// <param name="ReleasedAt">The step at which it joined the queue, if it has.</param>
/// <param name="State">How far it had got. A cancelled one is open while its shelf is still carried.</param>
/// <param name="Robot">Its robot, if it has one.</param>
/// <param name="Station">The station chosen for it, if it has a robot.</param>
internal sealed record OpenTask(PickTask Task, int? ReleasedAt, TaskState State, int? Robot, Cell? Station);
