using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Aisleway.Tests;

public sealed class ArchitectureTests(SourceTree source) : IClassFixture<SourceTree>
{
    private static readonly string[] _order =
    [
        "Common", "Floors", "Pathfinding", "Model", "Execution", "Traffic", "Dispatch", "Simulation", "Studies", "League",
        "Checking", "Formats",
    ];

    private IEnumerable<Use> CoreUses => source.Uses.Where(use => LayerOf(use.File) is not null && !IsReleasedFactory(use));

    [Fact]
    public void EveryFolderOfTheCoreHasItsPlaceInTheOrder() =>
        Assert.Equal(_order.Order(), source.Files.Select(file => LayerOf(file.FilePath)).OfType<string>().Distinct().Order());

    [Fact]
    public void AFolderOfTheCoreUsesOnlyThoseBeforeIt()
    {
        Assert.Contains(CoreUses, use => (LayerOf(use.File), LayerOf(use.TargetFile)) == ("Dispatch", "Model"));
        AssertNone(CoreUses.Where(use => _order.IndexOf(LayerOf(use.TargetFile)!) > _order.IndexOf(LayerOf(use.File)!)));
    }

    [Fact]
    public void NoFoldersUseEachOtherInACircle()
    {
        var links = source.Uses.Where(use => use.Folder != use.TargetFolder && !IsReleasedFactory(use))
            .DistinctBy(use => (use.Folder, use.TargetFolder)).ToList();
        var targets = links.ToLookup(link => link.Folder, link => link.TargetFolder);
        bool Leads(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && targets[from].Any(next => Leads(next, to, seen)));
        AssertNone(links.Where(link => Leads(link.TargetFolder, link.Folder, [])));
    }

    [Fact]
    public void ValidatorsShareNoLogicWithAPlanner() => AssertNone(CoreUses.Where(use =>
        LayerOf(use.File) == "Checking" && LayerOf(use.TargetFile) is not ("Checking" or "Common" or "Floors" or "Model")));

    [Fact]
    public void DispatchKnowsNothingOfTrafficAndTrafficNothingOfTrips() => AssertNone(CoreUses.Where(use =>
        (LayerOf(use.File) == "Dispatch" && LayerOf(use.TargetFile) == "Traffic")
        || (LayerOf(use.File) == "Traffic" && Path.GetFileName(use.TargetFile) is "Trip.cs" or "Demand.cs" or "PickTask.cs")));

    [Fact]
    public void DispatchExecutionAndTheLoopKnowNoGrid() => AssertNone(CoreUses.Where(use =>
        LayerOf(use.File) is "Dispatch" or "Execution" or "Simulation"
        && Path.GetFileName(use.TargetFile) is "Grid.cs" or "WeightedGrid.cs"));

    [Fact]
    public void APolicyChangesNothingButItself()
    {
        bool IsWrite(Use use) => use.Symbol is IMethodSymbol { ReturnsVoid: true, MethodKind: MethodKind.Ordinary }
            || (use.Name.Parent is MemberAccessExpressionSyntax { Parent: AssignmentExpressionSyntax assignment } member
                && assignment.Left == member && member.Name == use.Name);
        var outwards = CoreUses.Where(use => use.Folder.Contains("Dispatch/Policies", StringComparison.Ordinal)
            && use.TargetFolder != use.Folder && IsWrite(use)).ToList();
        Assert.NotEmpty(outwards);
        AssertNone(outwards.Where(use => use.Symbol.ContainingType.Name is not ("IDecisions" or "IOrderDecisions")));
    }

    [Fact]
    public void NoClassIsSpreadOverFiles()
    {
        // A source generator may still add the other part of a class.
        var parts = source.Files.SelectMany(file => file.GetRoot().DescendantNodes().OfType<TypeDeclarationSyntax>())
            .Where(type => type.Modifiers.Any(SyntaxKind.PartialKeyword));
        Assert.All(parts.CountBy(type => type.Identifier.Text), type => Assert.True(type.Value == 1, type.Key));
    }

    private static void AssertNone(IEnumerable<Use> uses)
    {
        string list = string.Join('\n', uses.Take(30));
        Assert.True(list.Length == 0, list);
    }

    private static string? LayerOf(string file) => file.Split('/') is ["Aisleway.Core", var layer, ..] ? layer : null;

    /// <summary>Calls such as <c>Layout.Load</c> are released, so they stay where they are, though they need a reader.</summary>
    private static bool IsReleasedFactory(Use use) => LayerOf(use.TargetFile) == "Formats" && LayerOf(use.File) != "Formats"
        && use.Name.FirstAncestorOrSelf<MethodDeclarationSyntax>() is { } method
        && method.Identifier.Text is "Load" or "LoadFor" or "LoadPlaces" or "Parse" or "Blocks"
        && method.Modifiers.Any(SyntaxKind.PublicKeyword);
}
