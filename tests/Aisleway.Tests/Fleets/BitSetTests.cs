using Aisleway.Common;

namespace Aisleway.Tests;

public sealed class BitSetTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(200)]
    public void MembersAreListedInOrderWhileOthersAreRemoved(int bound)
    {
        var set = new BitSet(bound);
        set.AddAll();
        List<int> listed = [];
        foreach (int member in set)
        {
            listed.Add(member);
            if (member + 1 < bound) set.Remove(member + 1);
        }
        Assert.Equal(Enumerable.Range(0, bound).Where(int.IsEvenInteger), listed);
    }
}
