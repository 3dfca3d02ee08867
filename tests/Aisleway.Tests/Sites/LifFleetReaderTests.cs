using Aisleway.Floors;
using Aisleway.Formats.Sites;

namespace Aisleway.Tests;

public sealed class LifFleetReaderTests
{
    /// <summary>Both types may drive from a to b alike, and back at different speeds. Only the tug may go on to c.</summary>
    public const string TwoTypes = """
        {"layouts":[{"nodes":[
        {"nodeId":"a","nodePosition":{"x":0,"y":0},"vehicleTypeNodeProperties":[{"vehicleTypeId":"fork"},{"vehicleTypeId":"tug"}]},
        {"nodeId":"b","nodePosition":{"x":4,"y":0},"vehicleTypeNodeProperties":[
          {"vehicleTypeId":"fork","theta":1,"actions":[{"actionType":"startCharging","blockingType":"HARD"}]},
          {"vehicleTypeId":"tug"}]},
        {"nodeId":"c","nodePosition":{"x":8,"y":0},"vehicleTypeNodeProperties":[{"vehicleTypeId":"tug"}]}],
        "edges":[
        {"edgeId":"ab","startNodeId":"a","endNodeId":"b","vehicleTypeEdgeProperties":[
          {"vehicleTypeId":"fork","actions":[{"actionType":"beep","blockingType":"NONE","actionParameters":[{"key":"ms"}]}]},
          {"vehicleTypeId":"tug","actions":[{"actionType":"beep","blockingType":"NONE","actionParameters":[{"key":"ms"}]}]}]},
        {"edgeId":"ba","startNodeId":"b","endNodeId":"a","vehicleTypeEdgeProperties":[
          {"vehicleTypeId":"fork","maxSpeed":0.5},{"vehicleTypeId":"tug","maxSpeed":2}]},
        {"edgeId":"bc","startNodeId":"b","endNodeId":"c","vehicleTypeEdgeProperties":[
          {"vehicleTypeId":"fork"},{"vehicleTypeId":"tug"}]}]}]}
        """;

    private static SitePlan Read(string text, string[] types, string? vehicleType = null) =>
        SiteReader.Read(new("site", text), types, vehicleType).Plan;

    [Fact]
    public void TypesAreToldApartOnlyWhereTheyDiffer()
    {
        var site = Read(TwoTypes, ["FORK", "tug"]);
        Assert.Equal(
            [("ab", null, null), ("ba", null, "FORK"), ("ba (tug)", "ba", "tug"), ("bc", null, "tug")],
            site.Edges.Select(edge => (edge.Id, edge.IdInFile, edge.Types?.Single())));
        Assert.Equal([null, 2, 1], site.Nodes.Select(node => node.ByType?.Count));
        Assert.Empty(site.UnreadTypes);
    }

    [Theory]
    [InlineData("fork")]
    [InlineData("tug")]
    public void EachTypeSeesWhatItWouldSeeAlone(string type)
    {
        static IEnumerable<string> Ways(SitePlan site) =>
            from edge in site.Edges
            let end = site.Nodes[edge.To]
            select $"{(edge.IdInFile ?? edge.Id, edge.MaxSpeed, edge.Actions.Count, end.Theta, end.IsCharger)}";
        var alone = Read(TwoTypes, [type]);
        Assert.Equal(Ways(alone), Ways(Read(TwoTypes, ["fork", "tug"]).For(type)));
        Assert.Equal([type == "tug" ? "fork" : "tug"], alone.UnreadTypes);
    }

    [Fact]
    public void ANameThatIsNoneOfSeveralTypesNeedsOneToBeChosen()
    {
        var error = Assert.Throws<InputException>(() => Read(TwoTypes, ["tug", "frok"]));
        Assert.Contains("'frok' is none of the file's vehicle types, 'fork', 'tug'", error.Cause, StringComparison.Ordinal);
        Assert.Equal(["ab", "ba (frok)"], Read(TwoTypes, ["tug", "frok"], "fork").For("frok").Edges.Select(edge => edge.Id));
    }

    [Fact]
    public void AnyNameTakesAFilesOnlyType()
    {
        var site = Read(TwoTypes.Replace("fork", "tug", StringComparison.Ordinal), ["fast", "cheap"]);
        Assert.Equal([null, null, null], site.Edges.Select(edge => edge.Types));
    }
}
