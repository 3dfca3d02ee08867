using System.Text.Json.Serialization;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Simulation;

namespace Aisleway.Server.Running;

/// <summary>Whether a station has a picker. One who is away has logged on, but has left a pick unanswered for too long.</summary>
internal enum PickerState { On, Away, Off }

/// <summary>A station's picker and order slots.</summary>
/// <param name="X">Its column.</param>
/// <param name="Y">Its row.</param>
/// <param name="Name">On a site, in place of those: its node.</param>
/// <param name="Slots">How many orders can be open there at once.</param>
/// <param name="Orders">The ids of those that are.</param>
/// <param name="Pick">What its picker is to take now, if picks are confirmed.</param>
internal sealed record StationSlots(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? X,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Y,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Name,
    int Slots, string[] Orders, PickView? Pick)
{
    /// <summary>On a layout, its level if that is not 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Level { get; init; }

    /// <summary>Whether it has a picker.</summary>
    public PickerState Picker { get; init; }

    /// <summary>Whether it is a replenishment station.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsForStowing { get; init; }

    public static StationSlots Of(Warehouse warehouse, OrderJournal journal, int station)
    {
        var at = new ShelfKeys { Shelf = warehouse.State.Roadmap.CellOf(station) };
        var plan = warehouse.Fulfilment!.Visits.PlanOf(station);
        var open = plan.Orders.Where(order => order.State == OrderState.Open);
        int slots = warehouse.Setup.Options.Orders!.Slots;
        string[] orders = [.. open.Select(order => order.Id)];
        return new(at.X, at.Y, at.Location, slots, orders, journal.Picks.At(station)?.Named(warehouse.Setup.Floor))
        {
            Level = at.Level,
            Picker = warehouse.State.Shifts.LoggedOff.Contains(station) ? PickerState.Off
                : plan.IsAttended ? PickerState.On
                : PickerState.Away,
            IsForStowing = !plan.IsForPicking,
        };
    }
}
