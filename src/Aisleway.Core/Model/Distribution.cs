using Aisleway.Common;

namespace Aisleway.Model;

/// <summary>A random time, in steps.</summary>
internal sealed record Distribution(double Mean, Func<SeededRandom, double> Sample)
{
    public const string Forms = "N, LEAST..MOST, exp:MEAN or lognormal:MEAN:DEVIATION";

    /// <exception cref="InputException">The text has none of the <see cref="Forms"/>.</exception>
    public static Distribution Parse(string text, string purpose, bool isWhole)
    {
        InputException Refuse() => new($"{purpose} must be {Forms}, with numbers from 0 to {Limits.PickTime}; '{text}' is not");
        double Number(string part) => Numbers.Real(part) is >= 0 and <= Limits.PickTime and var value ? value : throw Refuse();
        string[] parts = text.Replace("..", ":to:", StringComparison.Ordinal)
            .ToLowerInvariant()
            .Split(':', StringSplitOptions.TrimEntries);
        var exact = parts switch
        {
            [var steps] => Uniform(Number(steps), Number(steps)),
            [var least, "to", var most] when Number(least) <= Number(most) => Uniform(Number(least), Number(most)),
            ["exp", var mean] => Exponential(Number(mean)),
            ["lognormal", var mean, var deviation] when Number(mean) > 0 => LogNormal(Number(mean), Number(deviation)),
            _ => throw Refuse(),
        };
        return isWhole ? new(Math.Round(exact.Mean), random => Math.Round(exact.Sample(random))) : exact;
    }

    public double Draw(SeededRandom random) => Math.Min(Limits.PickTime, Sample(random));

    // A range of whole numbers gives whole numbers.
    private static Distribution Uniform(double least, double most) => double.IsInteger(least) && double.IsInteger(most)
        ? new((least + most) / 2, random => least + random.Next((int)(most - least) + 1))
        : new((least + most) / 2, random => least + (most - least) * random.NextShare());

    private static Distribution Exponential(double mean) => new(mean, random => -mean * Math.Log(random.NextShare()));

    private static Distribution LogNormal(double mean, double deviation)
    {
        double variance = Math.Log(1 + deviation * deviation / (mean * mean));
        // Box and Muller's transform gives the normal number.
        return new(mean, random => mean * Math.Exp(
            Math.Sqrt(-2 * variance * Math.Log(random.NextShare())) * Math.Cos(Math.Tau * random.NextShare()) - variance / 2));
    }
}
