using Aisleway.Floors;

namespace Aisleway.Formats.Sites;

/// <summary>Files describe each vehicle by itself, and a fleet is planned by type.</summary>
internal static class VehicleMakes
{
    /// <summary>For each vehicle's make, the first one with the same figures.</summary>
    public static VehicleMake[] Shared(IEnumerable<VehicleMake> makes)
    {
        Dictionary<VehicleMake, VehicleMake> firsts = [];
        VehicleMake FirstLike(VehicleMake make)
        {
            var figures = make with { Name = "" };
            return firsts.TryAdd(figures, make) ? make : firsts[figures];
        }
        return [.. makes.Select(FirstLike)];
    }
}
