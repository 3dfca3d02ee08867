using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Block = System.Runtime.Intrinsics.Vector256<float>;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>
/// The lesser of two costs, and a little less if they are close. For a temperature t it follows
/// −t · ln(exp(−a ÷ t) + exp(−b ÷ t)) by a parabola. The default, at temperature 0, is the exact minimum.
/// </summary>
internal readonly struct SoftMinimum(float temperature)
{
    // In temperatures: costs further apart than this do not blend.
    private const float Reach = 3;

    private readonly Block _reach = Vector256.Create(Reach * temperature);
    private readonly Block _curve = Vector256.Create(1 / (4 * Reach * temperature));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Of(Block first, Block second)
    {
        var closeness = Vector256.MaxNative(_reach - Vector256.Abs(first - second), Block.Zero);
        return Vector256.MinNative(first, second) - closeness * _curve * closeness;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Of(float first, float second) => Of(Vector256.CreateScalar(first), Vector256.CreateScalar(second)).ToScalar();
}
