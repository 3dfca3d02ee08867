namespace Aisleway.Tests;

/// <summary>A test that needs mosquitto and the virtual robots of vda-5050-lib.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class VirtualRobotsFactAttribute : NeedsProgramsFactAttribute
{
    public VirtualRobotsFactAttribute()
        : base("mosquitto", "node")
    {
        if (!Directory.Exists(Path.Combine(Repository, "web", "node_modules", "vda-5050-lib")))
            Skip ??= "vda-5050-lib is not installed; .ci/run installs it";
    }

    public static string Repository { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "..", "..", "..", ".."));
}
