using System.Diagnostics;

namespace Aisleway.Tests;

/// <summary>A temporary folder in which a test runs the program as a user would.</summary>
public abstract class Workspace : IDisposable
{
    // A published program is precompiled, and so starts in half the time.
    private static readonly string _program =
        Path.Combine(Environment.GetEnvironmentVariable("AISLEWAY_PUBLISHED") ?? AppContext.BaseDirectory, "aisleway.dll");

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("aisleway-test");

    public virtual void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public Process Start(string arguments, params string[] withSpaces) => StartThrough([], arguments, withSpaces);

    /// <summary>Starts the program by way of a launcher, which gets the program's command line as its last arguments.</summary>
    public Process StartThrough(string[] launcher, string arguments, params string[] withSpaces)
    {
        string[] command =
        [
            .. launcher, Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", _program,
            .. arguments.Split(' '), .. withSpaces,
        ];
        return Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            // Profiling pays only in runs that are longer than these.
            Environment = { ["DOTNET_TieredPGO"] = "0" },
        })!;
    }

    /// <summary>Puts the example site in the folder.</summary>
    protected void AddPlant() =>
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Shipped", "plant.lif.json"), PathOf("plant.json"));

    /// <summary>Puts the files of one of the folders in Released in the folder.</summary>
    protected void AddReleased(string name)
    {
        string released = Path.Combine(AppContext.BaseDirectory, "Released", name);
        foreach (string file in Directory.GetFiles(released, "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.GetRelativePath(released, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    protected string[] Files() => [.. _folder.GetFiles().Select(file => file.Name).Order()];

    protected (int Status, string Output, string Error) Aisleway(string arguments, params string[] withSpaces)
    {
        using var process = Start(arguments, withSpaces);
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }
}
