namespace Aisleway.Traffic.Escorts;

/// <summary>What the escort search must know of a floor and its robots. A cell's neighbours are numbered as its sides.</summary>
internal interface IEscortRules
{
    int CellCount { get; }

    int RobotCount { get; }

    /// <summary>Where a robot stands when the escort begins.</summary>
    int CellOf(int robot);

    int Sides(int cell);

    /// <summary>The cell on a side, if any move links the two.</summary>
    int? Beside(int cell, int side);

    /// <summary>Whether a robot could leave a cell by a side, were no other in its way.</summary>
    bool MayMove(int robot, int from, int side);

    /// <summary>On a site: the cells, its end among them, that must be free for a move. On a grid its end is all.</summary>
    ReadOnlySpan<int> Swept(int from, int side) => [];

    /// <summary>Whether a robot that is pushed may be left on a cell.</summary>
    bool MayStay(int cell) => true;

    /// <summary>Whether robots on these cells would block each other for good.</summary>
    bool IsJammed(int[] cells) => false;

    /// <summary>Whether a cell is out of play, as under a robot that cannot be moved.</summary>
    bool IsFrozen(int cell, int occupant);

    /// <summary>The leader's cost from a cell to its goal, at <c>Route.StepCost</c> a move.</summary>
    int Remaining(int leader, int cell);

    /// <summary>The side by which the leader's best way leaves a cell.</summary>
    int Downhill(int leader, int cell);
}
