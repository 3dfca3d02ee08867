using System.Runtime.InteropServices;
using Aisleway.Floors.Graphs;

namespace Aisleway.Model;

/// <summary>Where each robot is, where it goes in this step, and how it got here.</summary>
internal sealed class RobotPoses(int[] starts)
{
    public const char Wait = '.';

    private readonly int[] _all = [.. Enumerable.Range(0, starts.Length)];
    private readonly List<int> _movers = [];

    public int Count => Present.Length;

    /// <summary>Each robot's vertex and heading, as <see cref="Poses"/> packs them.</summary>
    public int[] Present { get; } = [.. starts];

    /// <summary>The same after the step that is being planned.</summary>
    public int[] Next { get; } = [.. starts];

    public int[] Vertices { get; } = Array.ConvertAll(starts, Poses.CellOf);

    /// <summary>Each robot's last move, as a trace writes it.</summary>
    public char[] Moves { get; } = Array.ConvertAll(starts, _ => Wait);

    /// <summary>
    /// How far each robot has come in the last step, in the roadmap's moves. On a site, an edge counts at its end.
    /// </summary>
    public double[] Driven { get; } = new double[starts.Length];

    /// <summary>The robots that may have moved in the last step. All others have waited.</summary>
    public ReadOnlySpan<int> Movers => CollectionsMarshal.AsSpan(_movers);

    /// <summary>Makes the planned moves of all robots.</summary>
    public void MoveOn(Roadmap roadmap) => MoveOn(roadmap, _all);

    /// <summary>The same, where only some have any.</summary>
    public void MoveOn(Roadmap roadmap, ReadOnlySpan<int> movers)
    {
        foreach (int robot in Movers) (Moves[robot], Driven[robot]) = (Wait, 0);
        _movers.Clear();
        _movers.AddRange(movers);
        foreach (int robot in movers)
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
