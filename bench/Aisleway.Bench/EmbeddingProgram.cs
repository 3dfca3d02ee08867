namespace Aisleway.Bench;

/// <summary>A user's program that embeds the library, built against the one that came with some build of aisleway.</summary>
internal static class EmbeddingProgram
{
    private const string Source = """"
        using Aisleway;

        var (side, robots, tasks) = (int.Parse(args[0]), int.Parse(args[1]), int.Parse(args[2]));
        var layout = Layout.Blocks(side, side);
        var fleet = new Fleet(layout, Robot.AtRandom(layout, robots), new FleetOptions { PickTime = 8, Kinematics = new() });
        fleet.Add(PickTask.AtRandom(layout, tasks));
        System.Console.WriteLine(FormattableString.Invariant($$"""{"seconds":{{fleet.Run().Seconds}}}"""));
        """";

    /// <summary>Returns the program's path. It takes the blocks a side, the robots and the tasks.</summary>
    public static string Build(string aisleway, string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "Program.cs"), Source);
        File.WriteAllText(Path.Combine(folder, "embedding.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{Path.GetDirectoryName(Path.GetFullPath(aisleway))}/Aisleway.Core.dll" />
              </ItemGroup>
            </Project>
            """);
        string output = Path.Combine(folder, "out");
        Measurement.Of("dotnet", "build", folder, "-c", "Release", "-o", output, "--disable-build-servers");
        return Path.Combine(output, "embedding");
    }
}
