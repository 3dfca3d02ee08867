namespace Aisleway.Execution;

/// <summary>A fleet's plan, as the link to its real robots sees it. A cell is a vertex of a grid or of a site.</summary>
internal interface IDrivenFleet
{
    IReadOnlyList<string> RobotIds { get; }

    /// <summary>The cell to which the plan last sent a robot.</summary>
    int CellOf(int robot);

    bool IsLoaded(int robot);

    /// <summary>The cell on which a robot is to lift or drop next, if it is on its way to do either.</summary>
    int? LoadCellOf(int robot);

    bool IsStopped(int robot);

    bool IsClosed(int cell);

    /// <summary>
    /// Has the plan drive the robots. Some cannot move for now, and may be on anything that the graph has given them.
    /// </summary>
    void Connect(IDrives drives, int[] stuck, ActionDependencyGraph graph);
}
