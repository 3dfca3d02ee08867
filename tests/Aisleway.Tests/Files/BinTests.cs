using Aisleway.Formats;
using Aisleway.Formats.Orders;
using Aisleway.Model;

namespace Aisleway.Tests;

/// <summary>The faces of shelves, and the bins on them.</summary>
public class BinTests
{
    private static readonly Layout _hall = Layout.Parse("E2-08,E2-09,E2-10,E2-10A,P\n.,.,.,.,.");

    private static StockEntry Stock(string location, string face = "") =>
        StockReader.Stock(new("f", $"location;face;sku;units\n{location};{face};mug;1"), new() { Layout = _hall }).Single();

    [Theory]
    [InlineData("E2-08", "", 0, null)]
    [InlineData("E2-08-A-02", "", 0, 'A')]
    [InlineData("e2-09b", "", 1, 'B')]
    [InlineData("E2.08.B.3", "", 0, 'B')]
    [InlineData("E2-09-C02", "c", 1, 'C')]
    [InlineData("E2-10A", "", 3, null)]
    [InlineData("E2-08", "2", 0, 'B')]
    [InlineData("E2-08", "Back", 0, 'B')]
    [InlineData("E2-08", "Side D", 0, 'D')]
    public void ALocationGivesItsShelfAndFace(string location, string face, int x, char? expected) =>
        Assert.Equal((new Cell(x, 0), expected), (Stock(location, face).Shelf, Stock(location, face).Face));

    [Theory]
    [InlineData("E2-07-A-02", "", "no location named")]
    [InlineData("E2-081", "", "no location named")]
    [InlineData("E2-08-02", "", "no location named")]
    [InlineData("E2-10B", "", "or another shelf")]
    [InlineData("E2-10A-01", "", "or another shelf")]
    [InlineData("E2-08-A-02", "B", "the location is on face A")]
    [InlineData("E2-08", "9", "a face is A to H")]
    [InlineData("E2-08", "top", "a face is A to H")]
    public void NoShelfOrFaceIsGuessed(string location, string face, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Stock(location, face)).Message);

    [Fact]
    public void OrdersAndTasksNameBinsToo()
    {
        var orders = OrderReader.Read(new("f", "order,sku,units,bin\no,mug,2,E2-09-B-04"), new() { Layout = _hall }).Orders;
        var made = RandomStock.ForLocatedLines(orders).Single();
        Assert.Equal((new Cell(1, 0), 'B'), (made.Shelf, made.Face));
        Assert.Equal(new(1, 0), WorkloadReader.Tasks(new("f", "id,location\nt,E2-09-B-04"), _hall).Single().Shelf);
    }

    [Fact]
    public void OnOneLevelALevelInStockIsTheHeightWithinAShelf() => Assert.Equal(
        new(1, 0), StockReader.Stock(new("f", "x,y,level,sku,units\n1,0,3,mug,1"), new() { Layout = _hall }).Single().Shelf);
}
