using Aisleway.Formats;

namespace Aisleway.Tests;

public class InputTests
{
    [Theory]
    [InlineData("#####\n#S.P#\n#####")]
    [InlineData("\uFEFF#####  \r\n#s.p#\r\n#####\r\n\r\n")]
    [InlineData("#,#,#,#,#\n#,S,.,P,#\n#,#,#,#,#")]
    [InlineData("sep=;\n#;#;#;#;#\n#;\"s\";.;P;#;\n#;#;#;#;#")]
    [InlineData("1 1 1 1 1\n1 1 0 0.5 1\n1 1 1 1 1")]
    [InlineData("1;1;1;1;1\n1;1,0;0;0,5;1\n1;1;1;1;1")]
    [InlineData("[[1, 1, 1, 1, 1],\n [1, 1, 0, 0.5, 1],\n [1, 1, 1, 1, 1]]")]
    [InlineData("type octile\nheight 3\nwidth 5\nmap\n@@T@@\n@@SE@\n@@T@@")]
    public void ReadsEveryFormOfLayout(string text) => Assert.Equal("#####\n#S.P#\n#####", Layout.Parse(text).ToString());

    [Theory]
    [InlineData("S.P\n\n.x.", 3, "unknown character 'x' at x = 1")]
    [InlineData("S.P\n..", 2, "this row has 2 cells")]
    [InlineData("S..", null, "no pick station")]
    [InlineData(" \n", null, "empty")]
    [InlineData("S..P\n###.\nS.#.", 3, "never get the shelf at (0, 2) out")]
    [InlineData("S>P", 1, "never bring the shelf at (0, 0) back")]
    [InlineData("1 1 1\n1 2 1", 2, "unknown value '2'")]
    [InlineData("S,,P\n.,.,.", 1, "B1 is blank while other floor is marked")]
    [InlineData("#,#,#,#\n#,S,.,P\n#,#,#", 3, "this row has 3 cells")]
    [InlineData("type octile\nheight 2\nwidth 3\nmap\n@SE", 5, "the header says 2")]
    [InlineData("type octile\nheight 90000\nwidth 90000\nmap\n@SE", 2, "the limit is")]
    public void RefusesABadLayout(string text, int? line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Layout.Parse(text));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void DrawsTheStandardFloor() => Assert.Equal(
        """
        ##############
        #............#
        #.SSSS.SSSS.P#
        #.SSSS.SSSS..#
        #...........P#
        #.SSSS.SSSS..#
        #.SSSS.SSSS.P#
        #............#
        ##############
        """,
        Layout.Blocks(2, 2).ToString());

    [Fact]
    public void DensityEmptiesSlotsAndNothingElse()
    {
        var sparse = Layout.Blocks(4, 4, density: 0.75, seed: 5);
        Assert.Equal(96, sparse.Shelves.Count);
        Assert.Equal(Layout.Blocks(4, 4).ToString(), sparse.ToString().Replace('O', 'S'));
    }

    [Theory]
    [InlineData("id,x,y,station_x,station_y,release,priority\n\"a,1\",1,2,3,4,5,6")]
    [InlineData("Orders\r\n\r\nPriority; Y ;X;note;Station X;stationY;ID;Release\r\n6;2,0;1.0;hello;3;4;a,1;5\r\n;;;;;;;")]
    public void ReadsTasks(string text)
    {
        var task = WorkloadReader.Tasks(new("tasks.csv", text)).Single();
        Assert.Equal(
            ("a,1", new Cell(1, 2), new Cell(3, 4), 5, 6),
            (task.Id, task.Shelf, task.Station!.Value, task.Release, task.Priority!.Value));
    }

    [Theory]
    [InlineData("id,x\na,0", 1, "column 'y' is missing")]
    [InlineData("id,x,y,x\na,0,0,1", 1, "appears twice")]
    [InlineData("id,x,y,relase\na,0,0,1", 1, "'relase' is unknown; did you mean 'release'")]
    [InlineData("id,x,y\na,0,0\n\nb,zero,0", 4, "'x' must be a plain whole number")]
    [InlineData("id,x,y,release\na,0,0,1.000", 2, "thousands or decimals")]
    [InlineData("id,x,y\na,0", 2, "'y' is missing")]
    [InlineData("id,x,y\na,0,0,7", 2, "4 values")]
    [InlineData("id,x,y\n\"a,0,0", 2, "never closed")]
    [InlineData("id,x,y\n,0,0", 2, "no id")]
    [InlineData("id,x,y\na,0,0\na,0,0", 3, "duplicate task id 'a'")]
    [InlineData("id,x,y\na,1,0", 2, "not on a shelf: (1, 0) is floor")]
    [InlineData("id,x,y\na,0,7", 2, "outside the 6 × 1 layout")]
    [InlineData("id,x,y\na,5,0", 2, "no robot can reach")]
    [InlineData("id,x,y,release\na,0,0,-1", 2, "release step -1")]
    [InlineData("id,x,y,station_x\na,0,0,2", 2, "needs both")]
    [InlineData("id,x,y,station_x,station_y\na,0,0,1,0", 2, "names no station")]
    [InlineData("id,x,y,station_x,station_y\na,0,0,4,0", 2, "cannot get from (0, 0) to the station at (4, 0)")]
    public void RefusesBadTasks(string text, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() =>
            Runs.NewFleet("S.P#PS", [(1, 0)]).Add(WorkloadReader.Tasks(new("tasks.csv", text))));
        Assert.StartsWith($"tasks.csv, line {line}: ", error.Message);
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData("id,x,y\na,0,0\na,1,0", 3, "duplicate robot id")]
    [InlineData("id,x,y\na,0,0\nb,0,0", 3, "'a' and 'b' start on the same cell")]
    [InlineData("id,x,y\na,3,0", 2, "is a wall")]
    [InlineData("id,x,y\na,0,0\nb,1,0\nc,2,0", 4, "too many robots")]
    [InlineData("id,x,y", null, "no robot")]
    public void RefusesBadRobots(string text, int? line, string cause)
    {
        var error =
            Assert.Throws<InputException>(() => new Fleet(Layout.Parse("S.P#"), WorkloadReader.Robots(new("robots.csv", text))));
        Assert.Equal(("robots.csv", line), (error.File, error.Line));
        Assert.Contains(cause, error.Cause);
    }
}
