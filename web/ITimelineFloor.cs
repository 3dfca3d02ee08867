using System.Text.Json.Nodes;
using Aisleway.Checking;

namespace Aisleway.Viewer;

/// <summary>A timeline's grid or site, as its page needs it.</summary>
internal interface ITimelineFloor
{
    /// <summary>The viewer's module that starts the page.</summary>
    string Module { get; }

    /// <summary>The keys of the page's header that describe the floor, with <c>cellSize</c> and <c>unitsPerCell</c>.</summary>
    JsonObject ToJson();

    /// <summary>A pose as it is drawn: so many units right of and below the first cell, and degrees clockwise.</summary>
    TimelinePose ToTrackUnits(TimelinePose pose);
}
