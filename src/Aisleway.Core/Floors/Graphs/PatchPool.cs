using System.Numerics;

namespace Aisleway.Floors.Graphs;

/// <summary>
/// Keeps the arrays of distance patches for use again. Unlike an <see cref="System.Buffers.ArrayPool{T}"/>'s they are pinned:
/// a large fleet has hundreds of megabytes of them, and a collection that moved those would take longer than a step.
/// </summary>
internal sealed class PatchPool
{
    private readonly Stack<ushort[]>[] _bySize = [.. Enumerable.Range(0, 32).Select(_ => new Stack<ushort[]>())];

    public ushort[] Rent(int length)
    {
        uint size = BitOperations.RoundUpToPowerOf2((uint)length);
        return _bySize[BitOperations.Log2(size)].TryPop(out ushort[]? patch)
            ? patch
            : GC.AllocateUninitializedArray<ushort>((int)size, pinned: true);
    }

    public void Return(ushort[] patch) => _bySize[int.Log2(patch.Length)].Push(patch);
}
