namespace Aisleway.Bench;

/// <summary>Draws a maze of two-cell corridors with no loops, as a Moving AI map.</summary>
internal static class Maze
{
    // A room's two cells and its wall.
    private const int Pitch = 3;

    private static readonly (int X, int Y)[] _sides = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    /// <summary>Writes a maze by a walk that goes on to a new room for as long as there is one, and then backs up.</summary>
    public static void Write(string path, int side, int seed)
    {
        var random = new Random(seed);
        int rooms = side / Pitch;
        char[][] rows = [.. Enumerable.Range(0, side).Select(_ => new string('@', side).ToCharArray())];
        bool IsNew((int X, int Y) room) =>
            (uint)room.X < rooms && (uint)room.Y < rooms && rows[1 + Pitch * room.Y][1 + Pitch * room.X] == '@';

        var walk = new Stack<(int X, int Y)>([(0, 0)]);
        while (walk.TryPeek(out var room))
        {
            (int X, int Y)[] onward = [.. _sides.Select(step => (room.X + step.X, room.Y + step.Y)).Where(IsNew)];
            if (onward.Length == 0)
            {
                walk.Pop();
                continue;
            }
            walk.Push(onward[random.Next(onward.Length)]);
            Join(rows, room, walk.Peek());
        }
        string[] header = ["type octile", $"height {side}", $"width {side}", "map"];
        File.WriteAllLines(path, header.Concat(rows.Select(row => new string(row))));
    }

    private static void Join(char[][] rows, (int X, int Y) one, (int X, int Y) other)
    {
        var columns = CellsOver(one.X, other.X);
        foreach (char[] row in rows[CellsOver(one.Y, other.Y)]) row.AsSpan(columns).Fill('.');
    }

    private static Range CellsOver(int one, int other) => (1 + Pitch * Math.Min(one, other))..(Pitch * (1 + Math.Max(one, other)));
}
