namespace Aisleway.Common;

/// <summary>The streams of <see cref="SeededRandom"/>. Each user of a seed has its own, so none disturbs another's draws.</summary>
internal static class RandomStreams
{
    public const int RobotStarts = 1;
    public const int Tasks = 2;
    public const int Planner = 3;
    public const int FlowGuidance = 4;
    public const int PickTimes = 5;
    public const int Faults = 6;
    public const int Orders = 7;
    public const int Stock = 8;
    public const int OrderSamples = 9;
    public const int BandBorders = 10;
    public const int Growth = -1;
    public const int Faces = -2;

    /// <summary>Each further band or thread takes the next number.</summary>
    public const int FirstChainSearch = 11;
}
