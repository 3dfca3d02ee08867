namespace Aisleway;

/// <summary>The pick time of one station.</summary>
/// <param name="Station">The station's cell.</param>
/// <param name="PickTime">Steps for which a robot stands there after arriving.</param>
public sealed record Picker(Cell Station, double PickTime)
{
    internal Origin Origin { get; init; }

    internal InputException Refuse(string fact) => Origin.Refuse($"a picker is at no station: {fact}");
}
