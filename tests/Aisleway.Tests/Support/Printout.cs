using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Aisleway.Tests;

/// <summary>A page printed on A4 with a browser's usual settings, as poppler's programs read it.</summary>
public sealed partial class Printout(string path)
{
    public const string Program = "pdftoppm";

    public static async Task<Printout> Of(IPage page, string path)
    {
        await page.PdfAsync(new() { Format = "A4", Path = path });
        return new(path);
    }

    /// <summary>Without white space, as a line may break anywhere.</summary>
    public string Text() => Squeezed(Run("pdftotext", "-raw", path, "-"));

    public static string Squeezed(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));

    /// <summary>The colours of the sheets' pixels, at about 100 an inch, as 0xRRGGBB.</summary>
    public int[] Pixels()
    {
        var folder = Directory.CreateDirectory($"{path}-sheets");
        Run(Program, "-r", "96", path, Path.Combine(folder.FullName, "sheet"));
        return [.. Directory.GetFiles(folder.FullName).Order().SelectMany(PixelsOf)];
    }

    /// <summary>The dots an inch of each picture, across and down.</summary>
    public (int Across, int Down)[] Densities() =>
    [
        .. PictureRow().Matches(Run("pdfimages", "-list", path))
            .Select(row => (NumberOf(row.Groups[1]), NumberOf(row.Groups[2]))),
    ];

    private static int NumberOf(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    // A PPM file has three lines of text, and then three bytes a pixel.
    private static int[] PixelsOf(string file)
    {
        ReadOnlySpan<byte> bytes = File.ReadAllBytes(file);
        for (int line = 0; line < 3; line++) bytes = bytes[(bytes.IndexOf((byte)'\n') + 1)..];
        int[] pixels = new int[bytes.Length / 3];
        for (int at = 0; at < pixels.Length; at++) pixels[at] = bytes[3 * at] << 16 | bytes[3 * at + 1] << 8 | bytes[3 * at + 2];
        return pixels;
    }

    private static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output;
    }

    [GeneratedRegex(@" image .* (\d+) +(\d+) +\S+ +\S+$", RegexOptions.Multiline)]
    private static partial Regex PictureRow();
}
