using Aisleway.Common;

namespace Aisleway.Dispatch;

/// <summary>Matches as many idle robots and waiting tasks as it can, at the least total Manhattan distance.</summary>
internal sealed class HungarianDispatcher(Desk desk) : IDispatcher
{
    // Dearer than any set of possible pairs, so that an impossible pair is made only for want of another.
    private const long Impossible = 1L << 40;

    private readonly HungarianMethod _assignment = new();
    private readonly Party[] _robots = new Party[desk.RobotCells.Length];
    private Party[] _shelves = [];

    public void Match(int now)
    {
        int robots = desk.Idle.Count, shelves = desk.Offers.Count;
        if (_shelves.Length < shelves) _shelves = new Party[2 * shelves];
        for (int index = 0; index < robots; index++)
            _robots[index] = Describe(desk.Idle.Members[index], desk.RobotCells[desk.Idle.Members[index]]);
        for (int index = 0; index < shelves; index++)
            _shelves[index] = Describe(desk.Offers.Members[index], desk.Offers.Members[index]);

        var costs = new Costs(desk, _robots, _shelves, RobotsAreRows: robots <= shelves);
        var columns = _assignment.Solve(Math.Min(robots, shelves), Math.Max(robots, shelves), costs);
        for (int row = 0; row < columns.Length; row++)
        {
            if (costs.Cost(row, columns[row]) == Impossible) continue;
            var (robot, shelf) = costs.Pair(row, columns[row]);
            var job = desk.QueueOf(shelf.Number).Waiting[0];
            desk.Assign(robot.Number, job, job.Station);
        }
    }

    private Party Describe(int number, int cell) => new(number, desk.Geography.Grid.Locate(cell), desk.Geography.Regions[cell]);

    private readonly record struct Party(int Number, Cell At, int Region);

    private readonly record struct Costs(Desk Desk, Party[] Robots, Party[] Shelves, bool RobotsAreRows) : IAssignmentCosts
    {
        public (Party Robot, Party Shelf) Pair(int row, int column) =>
            RobotsAreRows ? (Robots[row], Shelves[column]) : (Robots[column], Shelves[row]);

        public long Cost(int row, int column)
        {
            var (robot, shelf) = Pair(row, column);
            return (robot.Region == shelf.Region && Desk is { Batteries: null, Access: null })
                || Desk.MayFetch(robot.Number, shelf.Number)
                ? robot.At.ManhattanTo(shelf.At)
                : Impossible;
        }
    }
}
