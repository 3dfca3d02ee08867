namespace Aisleway.Tests;

/// <summary>Shifts, due times and prices, as people write them.</summary>
public sealed class WorkingDayFileTests : Workspace
{
    private string Saved(string text)
    {
        File.WriteAllText(PathOf("t.csv"), text);
        return PathOf("t.csv");
    }

    private string ShiftsIn(string text) => string.Join(' ', Shift.Load(Saved(text))
        .Select(shift => $"{(shift.IsBreak ? "-" : "")}{shift.Start:HHmm}..{shift.End:HHmm}{shift.Station}"));

    [Theory]
    [InlineData("start,end\n06:00,14:30", "0600..1430")]
    [InlineData("From;To\n6:00 AM;2:30 pm\n10pm;6 AM", "0600..1430 2200..0600")]
    [InlineData("Shift,Start time,End time\nEarly,6,14\nAfter lunch,1400,24:00", "0600..1400 1400..0000")]
    [InlineData("start,end\n0.25,0.5", "0600..1200")]
    [InlineData("Activity,start,end\nDay,6,14\nLunch,12:00,12:30\nTea break,9:00,9:15", "0600..1400 -1200..1230 -0900..0915")]
    [InlineData("start,end,break start,break end\n06:00,14:00,12:00,12:30", "0600..1400 -1200..1230")]
    [InlineData("start,end,x,y\n06:00,14:00,,\n08:00,12:00,3,4", "0600..1400 0800..1200(3, 4)")]
    public void ShiftsAreReadAsTheyAreWritten(string text, string expected) => Assert.Equal(expected, ShiftsIn(text));

    [Theory]
    [InlineData("start,end\n06:00,soon", "no time of day")]
    [InlineData("start,end\n06:00,06:00", "the same as its start")]
    [InlineData("start,end,Break (min)\n06:00,14:00,30", "does not say when the break is")]
    [InlineData("day,start,end\nMon,06:00,14:00\nSat,08:00,12:00", "every day has the same shifts")]
    [InlineData("start,end", "lists no shift")]
    public void ShiftsThatCouldBeMisreadAreRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ShiftsIn(text)).Message);

    [Theory]
    [InlineData("due", "2026-03-16 14:00", 6)]
    [InlineData("Cut-off", "14:00", 6)]
    [InlineData("Cut-off", "07:00", 23)]
    [InlineData("Cut-off time", "2 pm", 6)]
    [InlineData("Carrier cut-off", "1400", 6)]
    [InlineData("Due Time", "930", 1.5)]
    [InlineData("Due Date,Due Time", "2026-03-17,10:00", 26)]
    [InlineData("Ship by", "2026-03-16", 16)]
    public void ADueTimeIsReadAsItIsWritten(string heading, string value, double hours)
    {
        var order = Order.Load(Saved($"order,sku,units,release,{heading}\na,x,1,2026-03-16 08:00,{value}")).Single();
        Assert.Equal(hours * 3600, order.Due);
    }

    [Fact]
    public void TimesWithAZoneKeepTheClockOnTheWall()
    {
        string path = Saved("order,sku,units,release,Cut-off\na,x,1,2026-06-16T08:00:00+02:00,14:00");
        Assert.Equal(6 * 3600, Order.Load(path).Single().Due);
    }

    [Fact]
    public void OrdersWithCutOffsAndNoReleasesAreThereWhenTheirDayBegins()
    {
        var orders = Order.Load(Saved("order,sku,units,due\na,x,1,2026-03-16 14:00\nb,x,1,2026-03-17 09:00"));
        Assert.Equal([(0, 14), (24, 33)], orders.Select(order => (order.Release / 3600, order.Due!.Value / 3600)));
    }

    [Fact]
    public void PricesAreReadWithTheirSignsAndThousands()
    {
        var prices = Prices.Load(Saved("Item;Cost\nPick station;€25.000\ncharger;6 000 €\npicker_hour;24,50\nYears;5\ndays;300"));
        Assert.Equal(new(5, 300) { Station = 25_000, Charger = 6000, PickerHour = 24.5, Currency = "€" }, prices);
    }

    [Theory]
    [InlineData("station,1\ndays,300", "'years' is missing")]
    [InlineData("statoin,1", "did you mean 'station'")]
    [InlineData("station,1\nStation,2", "has a price already")]
    [InlineData("station,$1\ncharger,€2\nyears,5\ndays,300", "one currency")]
    [InlineData("years,5\ndays,400", "at most 366")]
    public void PricesThatCouldBeMisreadAreRefused(string rows, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Prices.Load(Saved($"item,price\n{rows}"))).Message);
}
