using Aisleway.Common;

namespace Aisleway.Model;

/// <summary>The types that a fleet's robots may have, by name.</summary>
internal sealed class RobotSpecs
{
    private readonly OrderedDictionary<string, RobotSpec> _byName = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>With no types there is one, as the other arguments say.</summary>
    /// <exception cref="InputException">A type is invalid, or two have one name.</exception>
    public RobotSpecs(IReadOnlyList<RobotType>? types, Kinematics? usual, double usualRadius)
    {
        if (types?.Count > Limits.RobotTypes) throw new InputException($"too many robot types: the limit is {Limits.RobotTypes}");
        foreach (var type in types is [_, ..] ? types : [new("robot")])
        {
            RobotRules.CheckId(type.Name, "robot type", type.Origin);
            var spec = new RobotSpec(type, usual ?? new(), usualRadius);
            if (!_byName.TryAdd(type.Name, spec)) throw spec.Refuse("is given twice");
        }
    }

    public bool Has(string name) => _byName.ContainsKey(name);

    /// <summary>The type of a name or, with none, the first.</summary>
    /// <exception cref="InputException">There is no such type.</exception>
    public RobotSpec Named(string? name, Origin origin = default) => name is null
        ? _byName.GetAt(0).Value
        : _byName.GetValueOrDefault(name) ?? throw origin.Refuse(
            $"there is no robot type '{Quote.Shorten(name)}'; "
            + $"the types are {Quote.List(_byName.Keys, known => known, Limits.RobotTypes)}");

    /// <summary>Some types, once each and in the order in which they were given.</summary>
    public RobotSpec[] InOrder(IEnumerable<RobotSpec> some) => [.. _byName.Values.Intersect(some)];
}
