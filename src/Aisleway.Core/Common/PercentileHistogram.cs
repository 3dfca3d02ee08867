using System.Numerics;

namespace Aisleway.Common;

/// <summary>Percentiles in fixed memory: exact below 2,048, and to one part in a thousand above.</summary>
internal sealed class PercentileHistogram
{
    private const int Precision = 10;

    private readonly int[] _counts = new int[(32 - Precision) << Precision];
    private long _total, _sum;

    public double Mean => _total == 0 ? 0 : (double)_sum / _total;

    public long Sum => _sum;

    public void Add(int value)
    {
        int shift = Math.Max(0, BitOperations.Log2((uint)value) - Precision);
        _counts[(shift << Precision) + (value >> shift)]++;
        _total++;
        _sum += value;
    }

    /// <summary>The least value that the given percentage of values do not exceed; 0 if there are none.</summary>
    public int Percentile(int percent)
    {
        long rank = (_total * percent + 99) / 100;
        int bucket = 0;
        long counted = _counts[0];
        while (counted < rank)
        {
            bucket++;
            counted += _counts[bucket];
        }
        int shift = Math.Max(0, (bucket >> Precision) - 1);
        return (bucket - (shift << Precision)) << shift;
    }
}
