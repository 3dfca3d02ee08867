using Microsoft.Playwright;

namespace Aisleway.Tests;

/// <summary>What a person does with the console or a report, and what they see on its floor.</summary>
public static class PageActions
{
    // Takes the name of a colour of the style sheet, the side of a square in the middle of the floor, and a number of pixels.
    private const string HasPixels = """
        ([name, side, least]) => {
          const canvas = document.getElementById("floor");
          const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).slice(1);
          const [width, height] = [canvas.width, canvas.height].map((length) => Math.min(length, side));
          const { data } = canvas.getContext("2d")
            .getImageData((canvas.width - width) / 2, (canvas.height - height) / 2, width, height);
          let count = 0;
          for (let at = 0; at < data.length; at += 4)
            if ((data[at] << 16 | data[at + 1] << 8 | data[at + 2]) === parseInt(hex, 16)) count++;
          return count >= least;
        }
        """;

    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static Task Press(this IPage page, string name) => page.Button(name).ClickAsync();

    /// <summary>Where a cell is while the whole floor is shown: centred, at whole pixels a cell, in a margin of ten.</summary>
    public static async Task<(float X, float Y)> PlaceOf(this IPage page, string canvas, (int Width, int Height) size, Cell cell)
    {
        await page.AwaitDrawing();
        var box = (await page.Locator(canvas).BoundingBoxAsync())!;
        float density = await page.EvaluateAsync<float>("devicePixelRatio");
        float fitting = MathF.Min((box.Width - 20) / size.Width, (box.Height - 20) / size.Height);
        float scale = MathF.Min(96, MathF.Floor(fitting * density) / density);
        return (
            box.X + box.Width / 2 + (cell.X + 0.5f - size.Width / 2f) * scale,
            box.Y + box.Height / 2 + (cell.Y + 0.5f - size.Height / 2f) * scale);
    }

    public static async Task ClickCell(this IPage page, string canvas, (int Width, int Height) size, Cell cell)
    {
        var (x, y) = await page.PlaceOf(canvas, size, cell);
        await page.Mouse.ClickAsync(x, y);
    }

    /// <summary>Rests the mouse on something, and says where.</summary>
    public static async Task<(float X, float Y)> AimAt(this ILocator target)
    {
        await target.HoverAsync();
        var box = (await target.BoundingBoxAsync())!;
        return (box.X + box.Width / 2, box.Y + box.Height / 2);
    }

    public static Task AwaitDrawing(this IPage page) =>
        page.EvaluateAsync("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");

    /// <summary>Waits until so many pixels of the floor, or of a square in its middle, have one of the viewer's colours.</summary>
    public static Task ExpectPixels(this IPage page, string colour, int least, int side = int.MaxValue) => Wait.Until(
        () => page.EvaluateAsync<bool>(HasPixels, new object[] { colour, side, least }), $"{least} pixels are coloured {colour}");
}
