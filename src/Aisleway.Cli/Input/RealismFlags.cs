using System.CommandLine;
using Aisleway.Formats;
using Aisleway.Formats.Orders;
using Aisleway.Model;

namespace Aisleway.Cli;

/// <summary>The flags for shifts, batteries, faults, slow pickers and re-slotting. All are off by default.</summary>
internal sealed class RealismFlags(InputCache files)
{
    public const string ShiftsName = "--shifts";

    private static readonly Battery _usualBattery = new(1);

    private readonly Option<long> _battery =
        Flags.Whole("--battery", "Give robots batteries of this capacity, full at the start.", 1, Limits.Charge);
    private readonly Option<long> _moveCost =
        Flags.Whole("--move-cost", $"The charge for a move or turn. Default {_usualBattery.Move}.", 1, Limits.Charge);
    private readonly Option<long> _loadedCost =
        Flags.Whole("--loaded-move-cost", $"The same under a load. Default {_usualBattery.LoadedMove}.", 1, Limits.Charge);
    private readonly Option<long> _chargeRate =
        Flags.Whole("--charge-rate", $"The charge gained in a second*. Default {_usualBattery.Charge}.", 1, Limits.Charge);

    private readonly Option<string> _faults =
        Flags.Text("--faults", "A table with robot,start,duration; a blank duration is for good.", "FILE");
    private readonly Option<double?> _faultRate =
        Flags.Number("--fault-rate", "The chance that a robot stops at random in a second*.", "P");
    private readonly Option<string> _faultDuration = Flags.Text(
        "--fault-duration", $"For how many seconds* it stops: {Distribution.Forms}. Default {new FleetOptions().FaultDuration}.",
        "TIME");

    private readonly Option<string> _pickers =
        Flags.Text("--pickers", "A table with x,y (or node) and pick_time, for stations with times of their own.", "FILE");
    private readonly Option<string> _shifts = Flags.Text(
        ShiftsName,
        "A table with start,end: when stations are open each day; with x,y or station, one of them. It implies --real-time.",
        "FILE");

    private readonly Option<string> _pickDistribution =
        Flags.Text("--pick-distribution", $"Pick times at random, in seconds*: {Distribution.Forms}.", "TIME");
    private readonly Option<bool> _reslot =
        new("--reslot") { Description = "Put shelves back in any empty slot, busy ones nearest the stations." };

    public Option[] All =>
    [
        _battery, _moveCost, _loadedCost, _chargeRate, _faults, _faultRate, _faultDuration, _pickers, _pickDistribution, _reslot,
        _shifts,
    ];

    public IEnumerable<string?> InputPaths(FlagValues given) =>
        [given.GetValue(_faults), given.GetValue(_pickers), given.GetValue(_shifts)];

    public FleetOptions Over(FleetOptions basis, FlagValues given) => basis with
    {
        Battery = BatteryOver(basis.Battery, given),
        Faults = given.GetValue(_faults) is { } faults ? files.Read(faults, WorkloadReader.Faults) : basis.Faults,
        FaultRate = given.GetValue(_faultRate) ?? basis.FaultRate,
        FaultDuration = given.Has(_faultDuration) && !given.Has(_faultRate) && basis.FaultRate == 0
            ? throw new InputException("--fault-duration needs --fault-rate")
            : given.GetValue(_faultDuration) ?? basis.FaultDuration,
        Pickers = given.GetValue(_pickers) is { } pickers ? files.Read(pickers, WorkloadReader.Pickers) : basis.Pickers,
        Shifts = given.GetValue(_shifts) is { } shifts ? files.Read(shifts, ShiftReader.Read) : basis.Shifts,
        PickDistribution = given.GetValue(_pickDistribution) ?? basis.PickDistribution,
        Reslot = given.Has(_reslot) ? given.GetValue(_reslot) : basis.Reslot,
    };

    private Battery? BatteryOver(Battery? basis, FlagValues given)
    {
        if (basis is null && !given.Has(_battery))
        {
            return Array.Find((Option[])[_moveCost, _loadedCost, _chargeRate], given.Has) is { } stray
                ? throw new InputException($"{stray.Name} needs --battery")
                : null;
        }
        basis ??= _usualBattery;
        return new(Flags.IfGiven(given.GetValue(_battery)) ?? basis.Capacity)
        {
            Move = Flags.IfGiven(given.GetValue(_moveCost)) ?? basis.Move,
            LoadedMove = Flags.IfGiven(given.GetValue(_loadedCost)) ?? basis.LoadedMove,
            Charge = Flags.IfGiven(given.GetValue(_chargeRate)) ?? basis.Charge,
        };
    }
}
