using System.Globalization;

namespace Aisleway.Formats.Drawings;

/// <summary>A cell's fill, as 0xRRGGBB.</summary>
internal readonly record struct Colour(int Rgb)
{
    // Where the names change, chosen by eye on the palettes of Excel and Google Sheets.
    private const double LeastChroma = 0.06, Black = 0.13, Dark = 0.33, Light = 0.72, White = 0.985;

    private static readonly (int BelowDegrees, string Name)[] _hues =
        [(14, "red"), (43, "orange"), (68, "yellow"), (168, "green"), (252, "blue"), (305, "purple"), (345, "pink"), (361, "red")];

    /// <summary>White looks like no fill, so it counts as none.</summary>
    public bool IsWhite => Lightness > White;

    /// <summary>What a person would call it, the most exact first: "light blue", then "blue".</summary>
    public string[] Names => (Lightness, Hue) switch
    {
        ( < Black, _) => ["black"],
        ( < Dark, "grey") => ["dark grey", "grey", "black"],
        ( < Dark, "orange") => ["brown", "dark orange", "orange"],
        ( < Dark, var hue) => [$"dark {hue}", hue],
        ( > Light, var hue) => [$"light {hue}", hue],
        (_, var hue) => [hue],
    };

    private double[] Channels => [(Rgb >> 16) / 255.0, (Rgb >> 8 & 255) / 255.0, (Rgb & 255) / 255.0];

    private double Lightness => (Channels.Max() + Channels.Min()) / 2;

    private string Hue
    {
        get
        {
            double[] rgb = Channels;
            if (rgb.Max() - rgb.Min() < LeastChroma) return "grey";
            double angle = double.RadiansToDegrees(Math.Atan2(Math.Sqrt(3) * (rgb[1] - rgb[2]), 2 * rgb[0] - rgb[1] - rgb[2]));
            return Array.Find(_hues, hue => (angle + 360) % 360 < hue.BelowDegrees).Name;
        }
    }

    /// <summary>Reads RRGGBB, with or without a # or an alpha before it.</summary>
    public static Colour? Parse(string? text) => text?.TrimStart('#') is { Length: 6 or 8 } digits
        && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int argb)
            ? new(argb & 0xFFFFFF)
            : null;

    /// <summary>Lightened (up to 1) or darkened (down to -1) at the same hue and saturation, as ECMA-376 defines a tint.</summary>
    public Colour Tinted(double tint)
    {
        static double MostChroma(double lightness) => 1 - Math.Abs(2 * lightness - 1);
        double before = Lightness;
        double after = tint < 0 ? before * (1 + tint) : before * (1 - tint) + tint;
        double scale = MostChroma(before) > 0 ? MostChroma(after) / MostChroma(before) : 0;
        int Moved(double channel) => (int)Math.Round(255 * Math.Clamp(after + (channel - before) * scale, 0, 1));
        return new(Channels.Aggregate(0, (rgb, channel) => rgb << 8 | Moved(channel)));
    }

    public override string ToString() => $"#{Rgb:X6}";
}
