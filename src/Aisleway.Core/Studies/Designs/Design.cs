namespace Aisleway;

/// <summary>What a site buys.</summary>
/// <param name="Robots">How many of each type, by name.</param>
/// <param name="Stations">How many of the drawn pick stations are used.</param>
/// <param name="Chargers">The same for the chargers.</param>
public sealed record Design(IReadOnlyDictionary<string, int> Robots, int Stations, int Chargers)
{
    internal int RobotCount => Robots.Values.Sum();

    /// <summary>As <c>--robots</c> takes it.</summary>
    internal string Mix => string.Join('+', Robots.Select(type => $"{type.Key}={type.Value}"));

    /// <summary>Whether both have the same numbers of each thing.</summary>
    public bool Equals(Design? other) =>
        other is not null && (Mix, Stations, Chargers) == (other.Mix, other.Stations, other.Chargers);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Mix, Stations, Chargers);

    /// <summary>With one robot fewer, of the type that it has most of.</summary>
    internal Design WithOneFewer()
    {
        var robots = new OrderedDictionary<string, int>(Robots);
        robots[Robots.MaxBy(type => type.Value).Key]--;
        return this with { Robots = new OrderedDictionary<string, int>(robots.Where(type => type.Value > 0)) };
    }
}
