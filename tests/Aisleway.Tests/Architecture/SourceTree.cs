using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Aisleway.Tests;

/// <summary>A name in one file that stands for something declared in another.</summary>
public sealed record Use(string File, SimpleNameSyntax Name, ISymbol Symbol, string TargetFile)
{
    public string Folder => Path.GetDirectoryName(File)!.Replace('\\', '/');

    public string TargetFolder => Path.GetDirectoryName(TargetFile)!.Replace('\\', '/');

    public override string ToString() => $"{File}:{Name.GetLocation().GetLineSpan().StartLinePosition.Line + 1} uses {Symbol.Name}";
}

/// <summary>
/// The product's source as the compiler sees it. Public types share a namespace, so only paths tell their folders.
/// </summary>
public sealed class SourceTree
{
    private const string ImplicitUsings = "System System.IO System.Linq System.Collections.Generic System.Threading "
        + "System.Threading.Tasks System.Net.Http Microsoft.AspNetCore.Builder Microsoft.AspNetCore.Http "
        + "Microsoft.AspNetCore.Routing Microsoft.Extensions.DependencyInjection";

    public SourceTree()
    {
        string root = Path.Combine(Repository, "src");
        Files = [.. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories).Select(path =>
            CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: Path.GetRelativePath(root, path).Replace('\\', '/')))];
        var usings = CSharpSyntaxTree.ParseText(string.Concat(ImplicitUsings.Split(' ').Select(name => $"global using {name};")));
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("aisleway", StringComparison.OrdinalIgnoreCase));
        var compilation =
            CSharpCompilation.Create("all", [usings, .. Files], libraries.Select(path => MetadataReference.CreateFromFile(path)));
        Uses = [.. Files.SelectMany(file => UsesIn(compilation.GetSemanticModel(file)))];
    }

    public static string Repository
    {
        get
        {
            var folder = new DirectoryInfo(AppContext.BaseDirectory);
            while (!File.Exists(Path.Combine(folder!.FullName, "Aisleway.slnx"))) folder = folder.Parent;
            return folder.FullName;
        }
    }

    public SyntaxTree[] Files { get; }

    public Use[] Uses { get; }

    private static IEnumerable<Use> UsesIn(SemanticModel model)
    {
        foreach (var name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            var symbol = model.GetSymbolInfo(name).Symbol;
            if (symbol is not INamespaceSymbol && symbol?.Locations.FirstOrDefault()?.SourceTree is { } target)
                yield return new(model.SyntaxTree.FilePath, name, symbol, target.FilePath);
        }
    }
}
