namespace Aisleway.Traffic.Improving;

/// <summary>Lowers the weighted loss of a timetable that is complete and free of collisions, and keeps it so.</summary>
internal interface IImprover
{
    void Improve();
}
