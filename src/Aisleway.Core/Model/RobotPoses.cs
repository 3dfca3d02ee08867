using Aisleway.Floors.Graphs;

namespace Aisleway.Model;

/// <summary>Where each robot is, where it goes in this step, and how it got here.</summary>
internal sealed class RobotPoses(int[] starts)
{
    public const char Wait = '.';

    public int Count => Present.Length;

    /// <summary>Each robot's vertex and heading, as <see cref="Poses"/> packs them.</summary>
    public int[] Present { get; } = [.. starts];

    /// <summary>The same after the step that is being planned.</summary>
    public int[] Next { get; } = [.. starts];

    public int[] Vertices { get; } = Array.ConvertAll(starts, Poses.CellOf);

    /// <summary>Each robot's last move, as a trace writes it.</summary>
    public char[] Moves { get; } = new char[starts.Length];

    /// <summary>
    /// How far each robot has come in the last step, in the roadmap's moves. On a site, an edge counts at its end.
    /// </summary>
    public double[] Driven { get; } = new double[starts.Length];

    /// <summary>Makes the planned moves.</summary>
    public void MoveOn(Roadmap roadmap)
    {
        for (int robot = 0; robot < Count; robot++)
        {
            Moves[robot] = Poses.Letter(roadmap, Present[robot], Next[robot]);
            Present[robot] = Next[robot];
            Vertices[robot] = Poses.CellOf(Next[robot]);
            Driven[robot] = HasDriven(robot) ? 1 : 0;
        }
    }

    /// <summary>Whether a robot's last move took it to another vertex.</summary>
    public bool HasDriven(int robot) => Moves[robot] is 'N' or 'E' or 'S' or 'W';
}
