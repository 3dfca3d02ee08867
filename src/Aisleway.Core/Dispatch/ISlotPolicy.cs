using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>Decides where a shelf is put down.</summary>
internal interface ISlotPolicy
{
    /// <summary>The slot for the shelf of a trip that has just made its last stop.</summary>
    int SlotFor(Trip trip);

    /// <summary>The further steps that a robot should drive to get this shelf out of a slot that another needs.</summary>
    int PullOf(Shelf shelf) => 0;
}
