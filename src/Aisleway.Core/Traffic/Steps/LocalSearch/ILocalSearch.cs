namespace Aisleway.Traffic.Steps.LocalSearch;

/// <summary>Lowers the weighted loss of paths that are complete and free of collisions, and keeps them so.</summary>
internal interface ILocalSearch
{
    /// <summary>With ample robots, it may save itself most of the work for those that are not urgent.</summary>
    void Improve(bool hasAmpleRobots);
}
