namespace Aisleway.Dispatch;

/// <summary>Decides which robot does which task, and at which station.</summary>
internal interface IDispatcher
{
    /// <summary>Makes whatever assignments are due, through its <see cref="Desk"/>.</summary>
    void Match(int now);
}
