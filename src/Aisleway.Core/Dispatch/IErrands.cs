namespace Aisleway.Dispatch;

/// <summary>Something that a robot does in place of its trip: drive to a goal, if there is one, and stand for some steps.</summary>
internal readonly record struct Errand(int? Goal, int Steps);

/// <summary>Takes robots off their trips for a while, as to charge.</summary>
internal interface IErrands
{
    /// <summary>Whether any robot is driving to an errand or doing one.</summary>
    bool IsActive { get; }

    Errand? ErrandOf(int robot);

    /// <summary>From 0 to 1: how far others should give way to a robot.</summary>
    float Urgency(int robot);

    /// <summary>Ends a robot's errand, if it has one.</summary>
    void Dismiss(int robot);

    /// <summary>Makes the robots idle whose errands can wait, for one dispatch. Says whether there are any.</summary>
    bool OfferSpareRobots();
}

internal sealed class NoErrands : IErrands
{
    public bool IsActive => false;

    public Errand? ErrandOf(int robot) => null;

    public float Urgency(int robot) => 0;

    public void Dismiss(int robot) { }

    public bool OfferSpareRobots() => false;
}
