using System.Runtime.InteropServices;

namespace Aisleway.Exact.Backends;

/// <summary>The part of highs_c_api.h that is used, bound to the library that comes with OR-Tools.</summary>
internal static class HighsApi
{
    public const int Error = -1, RowWise = 2, Minimise = 1, Integer = 1;
    public const int SolutionIsFeasible = 2, ModelIsInfeasible = 8, ModelIsUnboundedOrInfeasible = 9;
    public const int OnImprovingSolution = 4, OnChanceToInterrupt = 6;

    private const string Library = "highs";

    // The file's name has a version in it, which .NET does not try by itself.
    static HighsApi() => NativeLibrary.SetDllImportResolver(
        typeof(HighsApi).Assembly, (_, assembly, searchPath) => NativeLibrary.Load(FileName, assembly, searchPath));

    /// <summary>The first field of the answer is an int, which asks HiGHS to stop.</summary>
    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void Callback(int occasion, nint message, nint state, nint answer, nint userData);

    private static string FileName =>
        OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";

    [DllImport(Library, EntryPoint = "Highs_create")]
    public static extern nint Create();

    [DllImport(Library, EntryPoint = "Highs_destroy")]
    public static extern void Destroy(nint highs);

    [DllImport(Library, EntryPoint = "Highs_setStringOptionValue", CharSet = CharSet.Ansi, BestFitMapping = false)]
    public static extern int SetOption(nint highs, string name, string value);

    [DllImport(Library, EntryPoint = "Highs_passMip")]
    public static extern int PassMip(
        nint highs, int columns, int rows, int entries, int format, int sense, double offset, double[] costs,
        double[] columnLeast, double[] columnMost, double[] rowLeast, double[] rowMost,
        int[] rowStarts, int[] entryColumns, double[] entryValues, int[] integrality);

    [DllImport(Library, EntryPoint = "Highs_setCallback")]
    public static extern int SetCallback(nint highs, Callback callback, nint userData);

    [DllImport(Library, EntryPoint = "Highs_startCallback")]
    public static extern int StartCallback(nint highs, int occasion);

    [DllImport(Library, EntryPoint = "Highs_getCallbackDataOutItem", CharSet = CharSet.Ansi, BestFitMapping = false)]
    public static extern nint GetStateItem(nint state, string name);

    [DllImport(Library, EntryPoint = "Highs_run")]
    public static extern int Run(nint highs);

    [DllImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static extern int GetModelStatus(nint highs);

    [DllImport(Library, EntryPoint = "Highs_getIntInfoValue", CharSet = CharSet.Ansi, BestFitMapping = false)]
    public static extern int GetInfo(nint highs, string name, out int value);

    [DllImport(Library, EntryPoint = "Highs_getDoubleInfoValue", CharSet = CharSet.Ansi, BestFitMapping = false)]
    public static extern int GetInfo(nint highs, string name, out double value);

    [DllImport(Library, EntryPoint = "Highs_getSolution")]
    public static extern int GetSolution(nint highs, [Out] double[] values, nint columnDuals, nint rowValues, nint rowDuals);
}
