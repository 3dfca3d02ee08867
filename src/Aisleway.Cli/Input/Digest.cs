using System.Security.Cryptography;
using System.Text;
using Aisleway.Formats;

namespace Aisleway.Cli;

/// <summary>Names a stored result by all that decides it, so that it is never taken for another's.</summary>
internal static class Digest
{
    /// <summary>The version that makes the runs, as another may give other results.</summary>
    public static string Program => typeof(Fleet).Assembly.GetName().Version!.ToString(3);

    public static string Of(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))))[..16];

    /// <summary>Of a file, or of a part of a scenario or workbook.</summary>
    public static string OfFile(string name)
    {
        var (path, part) = TextFile.Split(name);
        return Of([Convert.ToHexString(SHA256.HashData(FileBytes.Read(path))), part ?? ""]);
    }
}
