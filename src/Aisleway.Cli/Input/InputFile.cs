using System.Collections.Concurrent;
using Aisleway.Formats;

namespace Aisleway.Cli;

internal static class InputFile
{
    // A sweep understands a table anew for each of its floors.
    private static readonly ConcurrentDictionary<string, bool> _notesGiven = [];

    /// <summary>Reads a file, or a part of a scenario or workbook, and tells the person what the reader passed over.</summary>
    public static T Read<T>(string name, Func<TextFile, T> read) => Read(name, ScenarioFile.Load(name), read);

    /// <summary>For a file that has been loaded to see what kind it is. A pipe cannot be loaded again.</summary>
    public static T Read<T>(string name, TextFile file, Func<TextFile, T> read)
    {
        try
        {
            return TextFile.WithinMemory(name, () => read(file));
        }
        finally
        {
            foreach (string note in file.Notes) Note(name, note);
        }
    }

    /// <summary>Tells the person something about a file, once.</summary>
    public static void Note(string name, string note)
    {
        if (_notesGiven.TryAdd($"{name}: {note}", true)) Console.Error.WriteLine($"note: {name}: {note}");
    }

    /// <summary>Whether a value that should be a count or a file is more likely a mistyped count than a missing file.</summary>
    public static bool IsBadCount(string value) =>
        value.Any(char.IsAsciiDigit) && value.All("0123456789.,:;- ".Contains) && !File.Exists(value);
}
