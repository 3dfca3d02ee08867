using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Simulation.Phases;

/// <summary>Makes the planned moves.</summary>
internal sealed class MoveRobots(RobotPoses poses, Roadmap roadmap) : IPhase
{
    public void Run(int now)
    {
        for (int robot = 0; robot < poses.Count; robot++)
        {
            int next = poses.Next[robot];
            poses.Moves[robot] = Poses.Letter(roadmap, poses.Present[robot], next);
            poses.Present[robot] = next;
            poses.Vertices[robot] = Poses.CellOf(next);
        }
    }
}
