using System.Runtime.InteropServices;

namespace Aisleway.Tests;

/// <summary>SCIP's own readers of model files, from the library that comes with OR-Tools.</summary>
public static class ScipReader
{
    private const int Okay = 1;

    private static readonly nint _library = NativeLibrary.Load(
        Directory.GetFiles(AppContext.BaseDirectory, "libscip*", SearchOption.AllDirectories)
            .First(path => Path.GetDirectoryName(path) + Path.DirectorySeparatorChar == AppContext.BaseDirectory
                || path.Contains(RuntimeInformation.RuntimeIdentifier, StringComparison.Ordinal)));

    private delegate int Owning(ref nint scip);

    private delegate int Acting(nint scip);

    private delegate void Muting(nint scip, int isQuiet);

    private delegate int Reading(nint scip, string path, string? extension);

    private delegate double Asking(nint scip);

    public static double OptimumOf(string path)
    {
        nint scip = 0;
        Assert.Equal(Okay, Function<Owning>("SCIPcreate")(ref scip));
        try
        {
            Function<Muting>("SCIPsetMessagehdlrQuiet")(scip, isQuiet: 1);
            Assert.Equal(Okay, Function<Acting>("SCIPincludeDefaultPlugins")(scip));
            Assert.Equal(Okay, Function<Reading>("SCIPreadProb")(scip, path, extension: null));
            Assert.Equal(Okay, Function<Acting>("SCIPsolve")(scip));
            return Function<Asking>("SCIPgetPrimalbound")(scip);
        }
        finally
        {
            Function<Owning>("SCIPfree")(ref scip);
        }
    }

    private static T Function<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(_library, name));
}
