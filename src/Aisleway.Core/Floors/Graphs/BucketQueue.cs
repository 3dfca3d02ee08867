namespace Aisleway.Floors.Graphs;

/// <summary>
/// The open list of a search for distances, in buckets of one width (Meyer and Sanders's delta-stepping, 2003). Within a bucket
/// the first in is the first out, so a search must take an item again whenever its distance has fallen.
/// </summary>
/// <param name="width">About the length of an edge.</param>
internal sealed class BucketQueue(float width)
{
    private const int None = -1;

    // Anything further shares the last bucket, which is slow but still right.
    private const int MostBuckets = 1 << 20;

    private readonly float _bucketsPerUnit = width > 0 ? 1 / width : 1;
    private (int Item, float Distance, int Next)[] _entries = new (int, float, int)[64];
    private (int First, int Last)[] _buckets = [];
    private int _entryCount, _current, _end;

    /// <summary>The distance must be no less than that of the item taken last.</summary>
    public void Add(int item, float distance)
    {
        int index = Math.Max(_current, (int)Math.Min(distance * _bucketsPerUnit, MostBuckets));
        if (index >= _end) OpenBucketsUpTo(index);
        if (_entryCount == _entries.Length) Array.Resize(ref _entries, 2 * _entryCount);
        ref var bucket = ref _buckets[index];
        if (bucket.First == None) bucket.First = _entryCount;
        else _entries[bucket.Last].Next = _entryCount;
        bucket.Last = _entryCount;
        _entries[_entryCount++] = (item, distance, None);
    }

    /// <summary>Once it has returned false, the queue is ready for another search.</summary>
    public bool TryTake(out int item, out float distance)
    {
        while (_current < _end && _buckets[_current].First == None) _current++;
        if (_current == _end)
        {
            (_entryCount, _current, _end, item, distance) = (0, 0, 0, None, 0);
            return false;
        }
        ref var bucket = ref _buckets[_current];
        (item, distance, bucket.First) = _entries[bucket.First];
        return true;
    }

    private void OpenBucketsUpTo(int index)
    {
        if (index >= _buckets.Length) Array.Resize(ref _buckets, 2 * index + 1);
        while (_end <= index) _buckets[_end++].First = None;
    }
}
