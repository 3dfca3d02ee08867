using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Block = System.Runtime.Intrinsics.Vector256<float>;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>Costs in blocks of eight, which the processor works on at once. A table is its rows, each in whole blocks.</summary>
internal static class CostBlocks
{
    public const int Size = 8;

    /// <summary>The cost of a collision, and of a last block's filling. It is finite, so that differences are numbers.</summary>
    public const float Impossible = 1e9f;

    public static Block AllImpossible => Vector256.Create(Impossible);

    /// <summary>The blocks that so many costs take.</summary>
    public static int For(int costs) => (int)((uint)(costs + Size - 1) / Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<float> Costs(this Block[] blocks) => MemoryMarshal.Cast<Block, float>(blocks.AsSpan());

    /// <summary>The least of some costs, in every place of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block Least(ReadOnlySpan<Block> blocks)
    {
        var least = AllImpossible;
        foreach (var block in blocks) least = Vector256.MinNative(least, block);
        least = Vector256.MinNative(least, Vector256.Shuffle(least, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        least = Vector256.MinNative(least, Vector256.Shuffle(least, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.MinNative(least, Vector256.Shuffle(least, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
    }

    /// <summary>Writes a table's rows as columns. It first adds impossible rows, to make whole blocks of them.</summary>
    public static void Transpose(Block[] table, int rows, int across, Block[] into)
    {
        int down = For(rows);
        for (int at = rows * across; at < down * Size * across; at++) table[at] = AllImpossible;
        if (Avx.IsSupported) TransposeBySquares(table, down, across, into);
        else TransposeOneByOne(table, down, across, into);
    }

    public static void TransposeOneByOne(Block[] table, int down, int across, Block[] into)
    {
        Span<float> source = table.Costs(), target = into.Costs();
        int height = down * Size, width = across * Size;
        for (int row = 0; row < height; row++)
            for (int column = 0; column < width; column++) target[column * height + row] = source[row * width + column];
    }

    private static void TransposeBySquares(Block[] table, int down, int across, Block[] into)
    {
        const byte LowerHalves = 0x20, UpperHalves = 0x31;
        for (int y = 0; y < down; y++)
        {
            for (int x = 0; x < across; x++)
            {
                int from = y * Size * across + x, to = x * Size * down + y;
                var top = TransposeHalves(table, from, across);
                var bottom = TransposeHalves(table, from + 4 * across, across);
                into[to] = Avx.Permute2x128(top.First, bottom.First, LowerHalves);
                into[to + down] = Avx.Permute2x128(top.Second, bottom.Second, LowerHalves);
                into[to + 2 * down] = Avx.Permute2x128(top.Third, bottom.Third, LowerHalves);
                into[to + 3 * down] = Avx.Permute2x128(top.Fourth, bottom.Fourth, LowerHalves);
                into[to + 4 * down] = Avx.Permute2x128(top.First, bottom.First, UpperHalves);
                into[to + 5 * down] = Avx.Permute2x128(top.Second, bottom.Second, UpperHalves);
                into[to + 6 * down] = Avx.Permute2x128(top.Third, bottom.Third, UpperHalves);
                into[to + 7 * down] = Avx.Permute2x128(top.Fourth, bottom.Fourth, UpperHalves);
            }
        }
    }

    /// <summary>Transposes the two squares of 4 × 4 costs that four blocks, one below another, make.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Block First, Block Second, Block Third, Block Fourth) TransposeHalves(Block[] table, int at, int across)
    {
        const byte FirstPairs = 0x44, SecondPairs = 0xEE;
        Block first = table[at], second = table[at + across], third = table[at + 2 * across], fourth = table[at + 3 * across];
        Block topLeft = Avx.UnpackLow(first, second), topRight = Avx.UnpackHigh(first, second);
        Block bottomLeft = Avx.UnpackLow(third, fourth), bottomRight = Avx.UnpackHigh(third, fourth);
        return (
            Avx.Shuffle(topLeft, bottomLeft, FirstPairs), Avx.Shuffle(topLeft, bottomLeft, SecondPairs),
            Avx.Shuffle(topRight, bottomRight, FirstPairs), Avx.Shuffle(topRight, bottomRight, SecondPairs));
    }
}
