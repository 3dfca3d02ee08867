namespace Aisleway.Traffic.LocalSearch;

/// <summary>Lowers the weighted loss of paths that are complete and free of collisions, and keeps them so.</summary>
internal interface ILocalSearch
{
    void Improve();
}
