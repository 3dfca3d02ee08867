using Aisleway.Floors.Graphs;

namespace Aisleway.Floors;

/// <summary>What is on a vertex of a floor, as the character that a layout has for it.</summary>
internal static class Tile
{
    public const char Wall = '#', Floor = '.', Shelf = 'S', EmptySlot = 'O', Station = 'P', Charger = 'C';

    /// <summary>A station at which goods are stowed.</summary>
    public const char Replenishment = 'R';

    /// <summary>Those at one x and y on several levels are one elevator.</summary>
    public const char Elevator = 'E';

    /// <summary>One-way floor, in the order of <see cref="Directions"/>.</summary>
    public const string Arrows = ">v<^";

    public const string All = "#.SOPCRE" + Arrows;

    public static bool Allows(char tile, int direction) => tile != Wall && tile != Arrows[Directions.Opposite(direction)];

    public static string Name(char tile) => tile == Station ? "pick station" : Describe(tile).Split(' ', 2)[^1];

    public static string Describe(char tile) => tile switch
    {
        Wall => "a wall",
        Shelf => "a shelf",
        EmptySlot => "an empty slot",
        Station => "a station",
        Replenishment => "a replenishment station",
        Charger => "a charger",
        Elevator => "an elevator",
        _ => "floor",
    };
}
