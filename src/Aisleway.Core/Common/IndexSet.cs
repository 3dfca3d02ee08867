namespace Aisleway.Common;

/// <summary>A set of small numbers with constant-time changes, whose members lie in one span.</summary>
internal sealed class IndexSet(int bound)
{
    private readonly int[] _members = new int[bound];
    private readonly int[] _placesFromOne = new int[bound];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Members => _members.AsSpan(0, Count);

    public bool Contains(int member) => _placesFromOne[member] > 0;

    public void Add(int member)
    {
        if (Contains(member)) return;
        _members[Count] = member;
        Count++;
        _placesFromOne[member] = Count;
    }

    public void Remove(int member)
    {
        if (!Contains(member)) return;
        Count--;
        int place = _placesFromOne[member];
        int last = _members[Count];
        _members[place - 1] = last;
        _placesFromOne[last] = place;
        _placesFromOne[member] = 0;
    }

    public void Clear()
    {
        foreach (int member in Members) _placesFromOne[member] = 0;
        Count = 0;
    }
}
