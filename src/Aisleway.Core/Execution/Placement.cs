namespace Aisleway;

/// <summary>Where a robot is in real time.</summary>
/// <param name="X">In metres.</param>
/// <param name="Y">In metres.</param>
/// <param name="Heading">In degrees, from +x towards +y.</param>
/// <param name="Level">From 0, upwards.</param>
public readonly record struct Placement(double X, double Y, double Heading, int Level);
