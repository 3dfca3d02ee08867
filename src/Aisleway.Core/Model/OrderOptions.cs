using System.Text.Json.Serialization;

namespace Aisleway;

/// <summary>How orders, shelves and stations are matched.</summary>
public enum OrderRules
{
    /// <summary>Orders and shelves are chosen together, so that each visit of a shelf serves many lines.</summary>
    Auto,

    /// <summary>Orders open in their turn, and the nearest shelf comes for the oldest line. For comparison.</summary>
    FirstCome,
}

/// <summary>The settings of a fleet that picks orders from stock.</summary>
public sealed record OrderOptions
{
    /// <summary>What the shelves hold at the start. Entries for the same shelf and SKU are added up.</summary>
    [JsonIgnore]
    public IReadOnlyList<StockEntry> Stock { get; init; } = [];

    /// <summary>The orders that can be open at a station at once.</summary>
    public int Slots { get; init; } = 8;

    /// <summary>Steps to take or stow one unit. Each visit of a shelf takes <see cref="FleetOptions.PickTime"/> besides.</summary>
    public double UnitTime { get; init; } = 6;

    /// <summary>In real time: the steps that each line takes besides its units.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double LineTime { get; init; }

    /// <summary>In real time: the last steps of a line, in which the picker puts the units away and the shelf may leave.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double PutTime { get; init; }

    /// <summary>The most unopened orders that planning knows of; if null, all that are released.</summary>
    public int? Backlog { get; init; }

    /// <summary>The most steps for which an order that is not due soon may wait for others that need the same shelves.</summary>
    public double HoldTime { get; init; } = 3600;

    /// <summary>The most units on a shelf; if null, any number.</summary>
    public int? ShelfCapacity { get; init; }

    /// <summary>How orders, shelves and stations are matched.</summary>
    public OrderRules Rules { get; init; }

    /// <summary>
    /// Whether an order waits for a line that neither the stock nor any receipt covers, as more may yet be added. Otherwise that
    /// line is reported as a <see cref="Shortage"/>, and the rest of the order is picked.
    /// </summary>
    public bool WaitsForStock { get; init; }

    /// <summary>Whether each take ends when a picker confirms it, and not after its <see cref="UnitTime"/>.</summary>
    public bool ConfirmsPicks { get; init; }

    /// <summary>
    /// The steps, beyond a pick's own time, after which a picker who has not confirmed it counts as away. The shelf stays, but the
    /// station is sent no more until the pick is confirmed.
    /// </summary>
    public double PickerTimeout { get; init; } = 120;

    /// <summary>Whether each stow waits for a word too.</summary>
    [JsonInclude]
    internal bool ConfirmsStows { get; init; }

    internal bool ConfirmsAny => ConfirmsPicks || ConfirmsStows;

    /// <summary>The settings that a floor's file gives for its pickers, as a RAWSim-O instance does; otherwise the usual.</summary>
    public static OrderOptions For(Floor floor) => floor is Site { Plan.Picking: { } picking }
        ? new() { Slots = picking.OrderSlots, UnitTime = picking.UnitTime, PutTime = picking.PutTime }
        : new();

    /// <summary>The picker's steps for a line.</summary>
    internal double StepsFor(long units) => LineTime + units * UnitTime;

    internal void Check()
    {
        if (Slots is < 1 or > Limits.OrderSlots)
            throw new InputException($"the order slots must be from 1 to {Limits.OrderSlots}, not {Slots}");
        if (UnitTime is not (>= 0 and <= Limits.UnitTime))
            throw new InputException($"the unit time must be from 0 to {Limits.UnitTime} steps, not {UnitTime}");
        if (LineTime is not (>= 0 and <= Limits.UnitTime))
            throw new InputException($"the line time must be from 0 to {Limits.UnitTime} steps, not {LineTime}");
        if (!(PutTime >= 0 && PutTime <= StepsFor(units: 1)))
            throw new InputException($"the put time is part of a line's, so it must be from 0 to {StepsFor(1)}, not {PutTime}");
        if (HoldTime is not (>= 0 and <= Limits.Release))
            throw new InputException($"the hold time must be from 0 to {Limits.Release} steps, not {HoldTime}");
        if (PickerTimeout is not (> 0 and <= Limits.Release))
            throw new InputException(
                $"the picker timeout must be above 0, and at most {Limits.Release} steps, not {PickerTimeout}");
        if (Backlog < 1) throw new InputException($"the backlog must be at least 1 order, not {Backlog}");
        if (ShelfCapacity < 1) throw new InputException($"the shelf capacity must be at least 1 unit, not {ShelfCapacity}");
        if (!Enum.IsDefined(Rules)) throw new InputException($"{Rules} names no rules for orders");
    }
}
