using System.Text.RegularExpressions;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;

namespace Aisleway.Tests;

/// <summary>Floors as people draw them. In the samples a slash ends a row.</summary>
public class DrawingTests
{
    private const string Clean = "######/#SS.P#/#....#/######";
    private const string Letters = "#,#,#,#,#,#/#,S,S,,P,#/#,,,,,#/#,#,#,#,#,#";
    private const string Colours = "~k,~k,~k,~k,~k,~k/~k,~o,~o,,~g,~k/~k,,~w,,,~k/~k,~k,~k,~k,~k,~k";

    private static TextFile Sheet(string rows) => TextFile.Decode("f", Xlsx.Of(("Plan", rows.Replace('/', '\n'))));

    private static TextFile Text(string rows) => new("f", rows.Replace('/', '\n'));

    private static string Read(TextFile file, string? legend = null) => string.Join('/', LayoutReader.Read(file, legend).Rows);

    private static string Refusal(TextFile file, string? legend = null) =>
        Assert.Throws<InputException>(() => Read(file, legend)).Message;

    private static string[] LegendsIn(string message) =>
        [.. Regex.Matches(message, "--legend \"(.*?)\"").Select(legend => legend.Groups[1].Value)];

    [Theory]
    [InlineData(Letters)]
    [InlineData("Hall 2/" + Letters + "//Drawn in March,,,2026")]
    [InlineData("Ground floor//,1,2,3,4,5,6/A,#,#,#,#,#,#/B,#,S,S,,P,#/C,#,,,,,#/D,#,#,#,#,#,#")]
    [InlineData("y-x,C1,C2,C3,C4,C5,C6/R1,#,#,#,#,#,#/R2,#,S,S,,P,#/R3,#,,,,,#/R4,#,#,#,#,#,#")]
    [InlineData("#,#,#,#,#,#,,Legend/#,S,S,.,P,#,,S,Shelf/#,.,.,.,.,#,,P,Pick station/#,#,#,#,#,#,,#,Wall")]
    [InlineData("X,X,X,X,X,X,X,Wall/X,R,R,,K,X,R,Storage rack/X,,,,,X,K,Picking/X,X,X,X,X,X")]
    [InlineData("X,X,X,X,X,X/X,R,R,,K,X/X,,,,,X/X,X,X,X,X,X//Wall,X,Racks,R,Station,K")]
    [InlineData("X,X,X,X,X,X/X,R,R,,K,X/X,,,,,X/X,X,X,X,X,X/X = wall/R = rack/K = pick station")]
    [InlineData("#,#,#,#,#,#/#,A-01,A-02,,Pick 1,#/#,,,Aisle,,#/#,#,#,#,#,#")]
    [InlineData("Wall,Wall,Wall,Wall,Wall,Wall/Wall,Shelf,Shelf,,Station,Wall/Wall,,,,,Wall/Wall,Wall,Wall,Wall,Wall,Wall")]
    public void ASheetAndItsCsvReadAsTheCleanFloor(string rows)
    {
        Assert.Equal(Clean, Read(Sheet(rows)));
        Assert.Equal(Clean, Read(Text(rows.Replace(',', ';'))));
    }

    [Theory]
    [InlineData("Ground floor~k/" + Letters + "/&A1:F1")]
    [InlineData("#/#,S,,,P,#/#,,,,,#/#/&A1:F1 B2:C2 A4:F4")]
    [InlineData(Colours + "//~k,Wall/~o,Shelf (1 m)/,Floor/~g,Pick station")]
    [InlineData("Hall~o,~o,~o,~o,~o,~o,~o/" + Colours + "//Wall~k,Shelves~o,Station~g")]
    [InlineData("~k,~k,~k,~k,~k,~k/~k,S~o,S~o,,P~g,~k/~k,,,,,~k/~k,~k,~k,~k,~k,~k")]
    public void FillsAndMergedCellsAreRead(string rows) => Assert.Equal(Clean, Read(Sheet(rows)));

    [Theory]
    [InlineData("Hall 2, east//######/#SS P#/#    #/######//Key: S = shelf, P = pick station")]
    [InlineData("XXXXXX   X = wall/XRR.KX   R = rack/X....X   K = station/XXXXXX")]
    [InlineData("# # # # # #/# S S . P #/# . . . . #/# # # # # #")]
    [InlineData(",0,1,2,3,4,5/0,1,1,1,1,1,1/1,1,1,1,0,0.5,1/2,1,0,0,0,0,1/3,1,1,1,1,1,1")]
    public void TypedFloorsMayHaveTitlesLabelsAndLegends(string rows) => Assert.Equal(Clean, Read(Text(rows)));

    [Theory]
    [InlineData("kog", "#444444=wall, #F4B183=shelf, #70AD47=pick station")]
    [InlineData("KOG", "#595959=wall, #8FAADC=shelf, #70AD47=pick station")]
    [InlineData("xyz", "#000000=wall, #FFCC00=shelf, #00FF00=pick station")]
    public void BareColoursAreAskedAboutWithALegendThatWorks(string fills, string legend)
    {
        var sheet = Sheet(Colours.Replace('k', fills[0]).Replace('o', fills[1]).Replace('g', fills[2]));
        Assert.Contains("in B2 and 1 more", Refusal(sheet));
        Assert.Equal([legend], LegendsIn(Refusal(sheet)));
        Assert.Equal(Clean, Read(sheet, legend));
    }

    [Theory]
    [InlineData("grey=wall; orange=racks; green=P")]
    [InlineData("FF444444=# f4b183=S 70AD47=station")]
    [InlineData("A1=wall, B2=shelf, E2=pick station")]
    [InlineData("wall=#444444, shelf=orange, station=green")]
    public void ALegendMayBeTypedInManyWays(string legend) => Assert.Equal(Clean, Read(Sheet(Colours), legend));

    [Fact]
    public void TheFloorAndItsLegendAreFoundAmongOtherSheets()
    {
        byte[] bytes = Xlsx.Of(
            ("May", "order,sku,units\n1,A,2"), ("Hall", Colours.Replace('/', '\n')), ("Key", "~k,Wall\n~o,Shelf\n~g,Station"),
                ("Sheet4", ""));
        Assert.Equal(Clean, Read(TextFile.Decode("f", bytes)));
    }

    [Theory]
    [InlineData("#,#,#,#,#/#,S,Canteen,P,#/#,#,#,#,#", "'Canteen' in C2")]
    [InlineData("#,#,#,#,#/#,S,5,P,#/#,#,#,#,#", "'5' in C2")]
    [InlineData("#,#,#,#,#,,P,Pallet/#,S,,P,#/#,#,#,#,#", "'P' in D2")]
    [InlineData("#,#,#,#,#/#,S,~y,P,#/#,,,,#/#,#,#,#,#", "#FFCC00 in C2")]
    [InlineData("#,A1,A2,A3,A4,#/#,,,,P,#/#,B1,B2,B3,B4,C1", "'C1' in F3")]
    [InlineData("#,#,#,#,#/#,A1,,A1,#/#,A2,,P,#", "the shelves in B2 and D2 are both named 'A1'")]
    [InlineData("Title//,#,#,#,#,#/,#,S,#,P,#/,#,#,#,#,#", "line 4: a loaded robot can never get the shelf at C4 (1, 1) out")]
    public void WhatIsInDoubtIsRefusedByItsCell(string rows, string cause) => Assert.Contains(cause, Refusal(Sheet(rows)));

    [Fact]
    public void BlanksBeyondTheWallAreNoFloor() =>
        Assert.Equal("#####/#S.P#/#.###/#####", Read(Sheet("#,#,#,#,#/#,S,,P,#/#,,#,#,#/#,#,#")));

    [Fact]
    public void AFloorWithoutWallsEndsWhereItsLabelsOrALegendSay()
    {
        const string Open = "..../.S.P/....";
        Assert.Equal(Open, Read(Sheet(",1,2,3,4/1/2,,S,,P/3")));
        Assert.Equal(Open, Read(Sheet(",C1,C2,C3,C4/R1/R2,,B2,,P/R3")));
        Assert.Equal(Open, Read(Text(",,,/,S,,P/,,,")));
        var bare = Sheet("//,,S,,P");
        Assert.Equal([Open, "S.P"], LegendsIn(Refusal(bare)).Select(legend => Read(bare, legend)));
    }

    [Fact]
    public void NamesTellShelvesFromStationsAndAreLookedUpInAnyCase()
    {
        var layout = LayoutReader.Read(Sheet("A1,A2,A3,.,P1/.,.,.,.,./B1,B2,B3,.,P2/C1,C2,C3,.,./.,.,.,.,."));
        Assert.Equal("SSS.P/...../SSS.P/SSS../.....", string.Join('/', layout.Rows));
        Assert.Equal(new Cell(1, 3), layout.Locate(" c2 "));
        Assert.Null(layout.Locate("P1"));
    }

    [Fact]
    public void ATaskMayNameItsShelf()
    {
        var layout = Layout.Parse("A-01,.,P\nA-02,.,.");
        Cell ShelfOf(string table) => WorkloadReader.Tasks(Text(table), layout).Single().Shelf;
        Assert.Equal(new(0, 1), ShelfOf("Location;ID/a-02;t"));
        Assert.Equal(new(0, 1), ShelfOf("id,x,y,location/t,,,A-02"));
        Assert.Contains("no location named 'A-03'", Assert.Throws<InputException>(() => ShelfOf("id,location/t,A-03")).Cause);
        Assert.Contains("x and y give (0, 0)", Assert.Throws<InputException>(() => ShelfOf("id,x,y,location/t,0,0,A-02")).Cause);
    }

    [Fact]
    public void HiddenRowsAreReadWithANoteIfTheirSheetIs()
    {
        var file = TextFile.Decode("f", Xlsx.Of(("Robots", "id,x,y\nr,0,0"), ("Tasks", "id,x,y\n!a,1,2\nb,3,4")));
        WorkloadReader.Robots(file);
        Assert.Empty(file.Notes);
        Assert.Equal(2, WorkloadReader.Tasks(file).Length);
        Assert.Contains("1 hidden or filtered row (2)", file.Notes.Single());
    }

    [Fact]
    public void ABadValueInASheetIsNamedByItsCell() =>
        Assert.EndsWith("(cell D3)", Assert.Throws<InputException>(() => WorkloadReader.Tasks(Sheet("/,id,x,y/,a,1,two"))).Message);
}
