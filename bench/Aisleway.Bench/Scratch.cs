using System.Runtime.InteropServices;

namespace Aisleway.Bench;

/// <summary>The files that a benchmark works with.</summary>
internal static class Scratch
{
    /// <summary>Builds the program as users get it, and calls back with its path and a folder that is deleted afterwards.</summary>
    public static void WithProgram(Action<string, string> run)
    {
        var folder = Directory.CreateTempSubdirectory("aisleway-bench");
        try
        {
            string program = Path.Combine(folder.FullName, "program"), platform = RuntimeInformation.RuntimeIdentifier;
            Measurement.Of(
                "dotnet", "publish", "src/Aisleway.Cli", "-c", "Release", "-r", platform, "-o", program, "--disable-build-servers");
            run(Path.Combine(program, "aisleway"), folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static string FindData(string? dataFolder, string name) =>
        (Directory.Exists(dataFolder) ? Directory.GetFiles(dataFolder, name, SearchOption.AllDirectories) : [])
            .Order(StringComparer.Ordinal).FirstOrDefault()
        ?? throw new InvalidOperationException($"--data must name a folder that holds {name}");
}
