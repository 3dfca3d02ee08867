using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Anytime;

namespace Aisleway.Exact.Programs;

/// <summary>Narrows a flow program to some of its plans, so that it is small. What it cannot find may still exist.</summary>
/// <param name="Others">The paths of robots outside the program, which its own must miss.</param>
/// <param name="Deadlines">The step from which each robot must be on its goal.</param>
/// <param name="Reaches">Each robot keeps to the vertices that lie on a route of at most this many moves.</param>
internal sealed record Confinement(OccupancyTable Others, int[] Deadlines, int[] Reaches)
{
    /// <summary>The robot's arcs that miss the others, and from which it can go on to the last step.</summary>
    public Commodity AmongOthers(Commodity robot, int lastStep)
    {
        var arcs = new Dictionary<int, List<int>>[lastStep + 1];
        HashSet<int> reached = [robot.Start];
        for (int step = 1; step <= lastStep; step++)
        {
            bool IsClear(int from, int to) => Others.Blocker(from, to, step - 1) == Instance.Nobody;
            arcs[step] = reached.ToDictionary(from => from, from => robot.Next(from, step).Where(to => IsClear(from, to)).ToList());
            reached = [.. arcs[step].Values.SelectMany(ends => ends)];
        }
        for (int step = lastStep - 1; step >= 1; step--)
            foreach (var ends in arcs[step].Values) ends.RemoveAll(to => arcs[step + 1][to].Count == 0);
        return robot with { Next = (from, step) => arcs[step][from] };
    }
}
