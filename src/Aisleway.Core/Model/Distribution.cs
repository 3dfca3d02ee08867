using Aisleway.Common;

namespace Aisleway.Model;

/// <summary>A random number of steps.</summary>
internal sealed record Distribution(double Mean, Func<SeededRandom, double> Sample)
{
    public const string Forms = "N, LEAST..MOST, exp:MEAN or lognormal:MEAN:DEVIATION";

    /// <exception cref="InputException">The text has none of the <see cref="Forms"/>.</exception>
    public static Distribution Parse(string text, string purpose)
    {
        InputException Refuse() => new($"{purpose} must be {Forms}, with numbers from 0 to {Limits.PickTime}; '{text}' is not");
        double Number(string part) => Numbers.Real(part) is >= 0 and <= Limits.PickTime and var value ? value : throw Refuse();
        string[] parts = text.Replace("..", ":to:", StringComparison.Ordinal)
            .ToLowerInvariant()
            .Split(':', StringSplitOptions.TrimEntries);
        return parts switch
        {
            [var steps] => Uniform((int)Math.Round(Number(steps)), (int)Math.Round(Number(steps))),
            [var least, "to", var most] when Number(least) <= Number(most) => Uniform((int)Number(least), (int)Number(most)),
            ["exp", var mean] => Exponential(Number(mean)),
            ["lognormal", var mean, var deviation] when Number(mean) > 0 => LogNormal(Number(mean), Number(deviation)),
            _ => throw Refuse(),
        };
    }

    public int Draw(SeededRandom random) => (int)Math.Min(Limits.PickTime, Math.Round(Sample(random)));

    private static Distribution Uniform(int least, int most) =>
        new((least + most) / 2.0, random => least + random.Next(most - least + 1));

    private static Distribution Exponential(double mean) => new(mean, random => -mean * Math.Log(random.NextShare()));

    private static Distribution LogNormal(double mean, double deviation)
    {
        double variance = Math.Log(1 + deviation * deviation / (mean * mean));
        // Box and Muller's transform gives the normal number.
        return new(mean, random => mean * Math.Exp(
            Math.Sqrt(-2 * variance * Math.Log(random.NextShare())) * Math.Cos(Math.Tau * random.NextShare()) - variance / 2));
    }
}
