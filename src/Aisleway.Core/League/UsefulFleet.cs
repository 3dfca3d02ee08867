using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;

namespace Aisleway.League;

/// <summary>How many robots should be at work on a floor. Past that number, more robots finish fewer tasks.</summary>
internal sealed class UsefulFleet
{
    // The share of the open cells that robots at work may fill.
    private const double FullestFloor = 0.42;

    // A jammed door lets fewer robots through than a free one, so each robot in a jam takes the place of several.
    // The jam is averaged over some hundred steps: it takes that long for the robots held back to be missed at the door.
    private const float PlacesPerJammedRobot = 5, JamKept = 0.995f;

    private readonly int _least;
    private float _jammed;

    /// <param name="grid">The floor.</param>
    /// <param name="robotsToFillBusiest">The robots on the move at which the busiest cells would be entered in every step.</param>
    public UsefulFleet(Grid grid, int robotsToFillBusiest)
    {
        int room = (int)Math.Ceiling(FullestFloor * Enumerable.Range(0, grid.Count).Count(grid.IsOpen));
        // A small fleet has the search to get through busy cells, and a large one only piles up before them.
        _least = Math.Min(room, PlanningEffort.LargeFleet);
        WithoutJams = Math.Clamp(robotsToFillBusiest, _least, room);
    }

    public int WithoutJams { get; }

    public int Present => Math.Max(_least, (int)(WithoutJams - PlacesPerJammedRobot * _jammed));

    /// <summary>Counts one step's robots that are at work and get no further.</summary>
    public void NoteJammed(int robots) => _jammed = float.Lerp(robots, _jammed, JamKept);
}
