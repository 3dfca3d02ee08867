namespace Aisleway.Model;

/// <summary>A battery as planning counts it. One that goes by hours holds seconds of work.</summary>
/// <param name="Capacity">The most that it holds.</param>
/// <param name="Move">What a move takes.</param>
/// <param name="LoadedMove">The same under a load.</param>
/// <param name="Charge">What a step on a charger gives.</param>
internal sealed record BatteryModel(double Capacity, double Move, double LoadedMove, double Charge)
{
    /// <summary>For a type that has no battery, in a fleet in which others have.</summary>
    public static BatteryModel Endless { get; } = new(1e9, 1, 1, 1);

    /// <summary>Null unless it goes by hours. Then the cost of a move is an estimate, and time is what drains it.</summary>
    public BatteryLife? Life { get; private init; }

    /// <summary>What a step of standing under a load takes.</summary>
    public double LoadedStep { get; private init; }

    public bool IsEndless => ReferenceEquals(this, Endless);

    public static BatteryModel Of(Battery battery) => new(battery.Capacity, battery.Move, battery.LoadedMove, battery.Charge);

    /// <summary>Takes the seconds of a move without a load and with one, and those of a step.</summary>
    public static BatteryModel Of(BatteryLife life, double move, double loadedMove, double step) =>
        new(life.Working, move, Math.Max(move, loadedMove), step * life.Working / life.Charging) { Life = life, LoadedStep = step };

    /// <summary>A charge for a message.</summary>
    public string Describe(double charge) => Life is null ? $"{charge:0}" : $"{charge / TimeSpan.SecondsPerHour:0.###} h";
}
