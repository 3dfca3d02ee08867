using Aisleway.Floors;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;

namespace Aisleway.Tests;

/// <summary>Floors with several levels, as people draw them. In the samples a slash ends a row.</summary>
public class LevelDrawingTests
{
    private const string Clean = "######/#S..P#/#...E#/######/---/######/##SS.#/##..E#/######";
    private const string Ground = "#,#,#,#,#,#/#,S,,,P,#/#,,,,E,#/#,#,#,#,#,#";
    private const string Upper = "#,#,#,#,#,#/#,#,S,S,,#/#,#,,,E,#/#,#,#,#,#,#";

    private static TextFile Text(string rows) => new("f", rows.Replace('/', '\n'));

    private static TextFile Book(params (string Title, string Rows)[] sheets) =>
        TextFile.Decode("f", Xlsx.Of([.. sheets.Select(sheet => (sheet.Title, sheet.Rows.Replace('/', '\n')))]));

    private static string Read(TextFile file, string? legend = null) =>
        LayoutReader.Read(file, legend).ToString().Replace('\n', '/');

    private static string Refusal(TextFile file) => Assert.Throws<InputException>(() => Read(file)).Message;

    [Theory]
    [InlineData(Clean)]
    [InlineData("Hall 2/------/Level 0/######/#s..p#/#...e#/######//-------//Level 1/######/##SS.#/##..E#/######/---")]
    [InlineData("######/#S..P#/#...E#/######/--- Mezzanine ---/#####/##SS./##..E")]
    [InlineData("######/#S..P#/#...E#/######/---/  ###/  SS./  ..E")]
    [InlineData("XXXXXX/XS..PX/X...LX/XXXXXX/---/XXXXXX/XXSS.X/XX..LX/XXXXXX/X = wall/L = goods lift")]
    [InlineData(Ground + "/---,,,,,/" + Upper)]
    [InlineData(Ground + "/---,---,---,---,---,---/Mezzanine/" + Upper)]
    [InlineData("#,#,#,#,#,#/#,S,,,P,#/#,,,,Lift,#/#,#,#,#,#,#/---/,#,#,#,#,#/,#,S,S,,#/,#,,,Elevator 1,#/,#,#,#,#,#")]
    public void TextReadsAsTheCleanFloor(string rows) => Assert.Equal(Clean, Read(Text(rows)));

    [Fact]
    public void DashesPartTheLevelsOfOneSheetToo() => Assert.Equal(Clean, Read(Book(("Plan", $"{Ground}/---/{Upper}"))));

    [Fact]
    public void TheAreaOfferedForAFloorWithoutWallsKeepsItsLiftAndItsCharger()
    {
        var refusal = Refusal(Book(("Plan", "Hall//,A1-01,A1-02,A1-03,,,Lift//Charger,,Pick 1")));
        Assert.Contains("area=A2:G5", refusal);
        Assert.Contains("area=A3:G5", refusal);
    }

    [Fact]
    public void AnAreaForSeveralLevelsOfOneTextIsRefusedWithARemedy() => Assert.Contains(
        "draw each one's wall", Assert.Throws<InputException>(() => Read(Text($"{Ground}/---/{Upper}"), "area=A1:F4")).Message);

    [Fact]
    public void DashesThatALegendNamesAreCells() => Assert.Equal("####/S..P/####", Read(Text("----/S..P/----"), "-=wall"));

    [Theory]
    [InlineData("Level 0", "Level 1")]
    [InlineData("Ground floor", "Mezzanine")]
    [InlineData("Level 1", "Mezzanine")]
    [InlineData("Floor 1", "Floor 2")]
    [InlineData("Ground", "First floor")]
    [InlineData("EG", "1. OG")]
    [InlineData("Basement", "Ground")]
    [InlineData("Layout", "Mezzanine")]
    [InlineData("Layout", "Level 1")]
    [InlineData("L0", "Level 1 - small parts")]
    public void SheetsAreLevelsInTheOrderOfTheirTitles(string lower, string upper) =>
        Assert.Equal(Clean, Read(Book((upper, Upper), ("Notes", "Drawn in March"), (lower, Ground))));

    [Fact]
    public void SheetsLineUpByTheirAddressesAndShareALegend()
    {
        var layout = LayoutReader.Read(Book(
            ("Ground", "Hall/X,X,X,X,X,X,,X,Wall/X,A-01,,,P,X,,L,Lift/X,A-02,,,L,X/X,X,X,X,X,X"),
            ("Mezzanine", "/,X,X,X,X,X/,X,M-01,M-02,,X/,X,,,L,X/,X,X,X,X,X")));
        Assert.Equal(Clean.Replace("#...E", "#S..E"), layout.ToString().Replace('\n', '/'));
        Assert.Equal(new Cell(3, 1) { Level = 1 }, layout.Locate("m-02"));
        Assert.Equal("D3 (3, 1) on level 1", layout.Describe(layout.Locate("M-02")!.Value));
    }

    [Fact]
    public void ATitleAboveOneOfTwoEqualLevelsMovesNothing() =>
        Assert.Equal(Clean, Read(Book(("Level 0", $"Hall 2//{Ground}"), ("Level 1", Upper))));

    [Fact]
    public void TwoDesignsNeverBecomeLevels() =>
        Assert.Contains("could each hold the layout", Refusal(Book(("Option A", Ground), ("Option B", Ground))));

    [Theory]
    [InlineData("S.PE/---/S...", "f, line 3: level 1 has no elevator")]
    [InlineData("S.PE/..../---/S.../..E.", "f, line 5: the elevator at (2, 1) on level 1 lines up with none on another level")]
    [InlineData("S.PE", "f, line 1: the elevator at (3, 0) leads to no other level")]
    [InlineData("S.PE/---/S#.E", "f, line 3: a loaded robot can never get the shelf at (0, 0) on level 1 out to a station")]
    [InlineData("P.S.E/---/S...E", "f, line 3: no shelf on level 1 can be taken to a station")]
    [InlineData("S.PE/---/S.?E", "f, line 3: unknown character '?'")]
    [InlineData("A1,A2,P,E/.,.,.,./---/A1,A3,.,E/.,.,.,.", "f, line 4: shelves on levels 0 and 1 are both named 'A1'")]
    public void AFaultGetsItsLineAndCause(string rows, string message) => Assert.StartsWith(message, Refusal(Text(rows)));

    [Fact]
    public void AFaultInAWorkbookNamesItsSheet() => Assert.StartsWith(
        "f#Mezzanine, line 2: level 1 has no elevator", Refusal(Book(("Ground", Ground), ("Mezzanine", Upper.Replace("E", "")))));

    [Fact]
    public void TablesNameCellsUpstairs()
    {
        var layout = LayoutReader.Read(Text(Clean));
        var upstairs = new Cell(2, 1) { Level = 1 };
        var robot = WorkloadReader.Robots(Text("id,x,y,level,type,charge/r,2,1,1,fast,80%"), layout).Single();
        Assert.Equal((upstairs, "fast", 0.8), (robot.Start, robot.Type, robot.Charge));
        var task = WorkloadReader.Tasks(Text("id,x,y,level,station_x,station_y,station_level/t,2,1,1,2,1,1"), layout).Single();
        Assert.Equal((upstairs, upstairs), (task.Shelf, task.Station));
        var stock = Formats.Orders.StockReader.Stock(
            Text("x;y;level;location;sku;units/2;1;1;;a;1/;;;2,1,1;a;1/;;1;2,1;a;1"), new() { Layout = layout });
        Assert.Equal([upstairs, upstairs, upstairs], stock.Select(entry => entry.Shelf));
    }

    [Fact]
    public void OfTheDrawnPlacesEachLevelGetsOneBeforeAnyGetsTwo()
    {
        var layout = Layout.Parse("PC....CP\n.SSSSSS.\n.......E\n---\nPC....CP\n.SSSSSS.\n.......E");
        var floor = PlaceChoice.Keep(layout, 2, 2);
        Assert.Equal([0, 1], floor.Stations.Select(station => station.Level));
        Assert.Equal([0, 1], floor.ChargerCells.Select(floor.Roadmap.LevelOf));
    }
}
