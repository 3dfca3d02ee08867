namespace Aisleway.Model;

/// <summary>What a <see cref="PickTask"/> and a <see cref="TransportTask"/> share.</summary>
internal interface ITask
{
    string Id { get; }

    double Release { get; }

    int? Priority { get; }

    Origin Origin { get; }
}
