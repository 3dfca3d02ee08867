namespace Aisleway.Tests;

/// <summary>A test that needs other programs, and without them skips and says which.</summary>
[AttributeUsage(AttributeTargets.Method)]
public class NeedsProgramsFactAttribute : FactAttribute
{
    public NeedsProgramsFactAttribute(params string[] programs)
    {
        Programs = programs;
        if (Array.Find(programs, program => Locate(program) is null) is { } missing)
            Skip = $"{missing} is not installed; .ci/run installs it";
    }

    public string[] Programs { get; }

    public static string? Locate(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Append("/usr/sbin").Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
}
