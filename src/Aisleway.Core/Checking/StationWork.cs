namespace Aisleway.Checking;

/// <summary>The rules of the pickers' work, replayed, and through them those of orders and stock.</summary>
internal sealed class StationWork(WorkHeader header, ReplayedFloor floor, WorkTotals totals)
{
    private readonly ReplayedStock _stock = new(header, floor, totals);
    private readonly ReplayedOrders _orders = new(header, floor, totals);

    /// <summary>Events of other types are passed over.</summary>
    public void Apply(TripEvent happening, Func<TripEvent, Standstill> standstillOf)
    {
        switch (happening.Type)
        {
            case "take": Take(standstillOf(happening)); break;
            case "stow": Stow(standstillOf(happening)); break;
            case "face" when !happening.GivesCells: Turn(standstillOf(happening)); break;
            case "order": _orders.Add(happening); break;
            case "open": _orders.Open(happening); break;
            case "leave": _orders.Leave(happening); break;
            case "cancelOrder": _orders.Cancel(happening); break;
            case "shortage": _orders.WriteOff(happening); break;
            case "receipt": _stock.Receive(happening); break;
            case "count": _stock.Count(happening); break;
        }
    }

    public void Pick(Standstill stop, string? wantedStation, double duration, double notBefore)
    {
        if (StationAt(stop, StationKind.Pick) is not { } station || (wantedStation ?? station.Name) != station.Name)
            throw stop.Event.Offence($"{stop} is not the task's station");
        stop.Work(duration, notBefore);
        Occupy(station, stop, duration, afterwards: 0);
    }

    private static ReplayedStation? StationAt(Standstill stop, StationKind kind) =>
        stop.Nodes.Find(node => node.Station?.Kind == kind)?.Station;

    private void Turn(Standstill stop)
    {
        _stock.Turn(stop.Shelf, stop.Event.Face ?? throw stop.Event.Offence("it needs a face"));
        stop.Work(stop.Robot.FaceTime ?? throw stop.Event.Offence($"the type of {stop.Robot} has no 'faceTime'"));
        totals.FaceTurns++;
    }

    private void Take(Standstill stop)
    {
        string shelf = stop.Shelf;
        var station = StationAt(stop, StationKind.Pick) ?? throw stop.Event.Offence($"{stop} is not a pick station");
        HandleUnits(station, stop, _orders.OpeningTimeAt(station, stop.Event), header.PutTime);
        _stock.Take(shelf, stop.Event);
        _orders.Fill(stop.Event);
        if (stop.Robot.LastVisit == stop.Since) return;
        stop.Robot.LastVisit = stop.Since;
        station.WorkTime += header.PickTime;
        totals.Visits++;
    }

    private void Stow(Standstill stop)
    {
        string shelf = stop.Shelf;
        var station = StationAt(stop, StationKind.Replenishment)
            ?? throw stop.Event.Offence($"{stop} is not a replenishment station");
        HandleUnits(station, stop, _stock.ArrivalTimeOf(stop.Event), afterwards: 0);
        _stock.Stow(shelf, stop.Event);
    }

    /// <summary>The pick time passes once a stop, before its first unit.</summary>
    private void HandleUnits(ReplayedStation station, Standstill stop, double notBefore, double afterwards)
    {
        if (stop.Event.Units is not (> 0 and var units)) throw stop.Event.Offence("it needs units, a whole number above 0");
        double duration = header.LineTime + units * header.UnitTime - afterwards;
        if (stop.EndsTooSoon(stop.Since + header.PickTime, duration))
            throw stop.Event.Offence($"{stop.Robot} has not stood for the pick time and then its {stop.Text(duration)}");
        if (stop.EndsTooSoon(notBefore, duration))
            throw stop.Event.Offence($"its {stop.Text(duration)} would begin before the order opened or the goods arrived");
        stop.Work(duration);
        Occupy(station, stop, duration, afterwards);
    }

    /// <summary>The picker has worked for so long with the shelf, and goes on without it.</summary>
    private void Occupy(ReplayedStation station, Standstill stop, double duration, double afterwards)
    {
        double start = stop.Event.Time - duration;
        if (stop.EndsTooSoon(station.PickerFreeFrom, duration))
            throw stop.Event.Offence($"its {stop.Text(duration)} would begin before the picker is free");
        if (!station.OpenTimes.Any(open => start >= open.From - TimelineTolerance.Seconds && start <= open.To + header.Tick))
            throw stop.Event.Offence($"it begins at {stop.Text(start)}, when the station {floor.Label(station.Name)} is closed");
        station.PickerFreeFrom = stop.Event.Time + afterwards;
        station.WorkTime += duration + afterwards;
    }
}
