using System.Globalization;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Model;

namespace Aisleway.Cli;

/// <summary>A table with a row for each order.</summary>
internal static class OrderResultsFile
{
    /// <summary>Times are dates and times where the orders had dates, and else steps or seconds from the start.</summary>
    public static void Write(Stream output, IEnumerable<OrderResult> orders, FleetOptions options)
    {
        var start = options is { Start: { } moment, Kinematics: not null } && WorkCalendar.HasDate(moment)
            ? moment
            : (DateTime?)null;

        // Rounded up, so that an order that is late by a moment shows it.
        JsonNode? Time(double? time) => (time, start) switch
        {
            ({ } seconds, { } zero) => Describe(zero.AddSeconds(Math.Ceiling(Math.Round(seconds, RunClock.Decimals)))),
            ({ } number, null) => Math.Round(number, RunClock.Decimals),
            _ => null,
        };

        CsvWriter.Write(output, orders.Select(order => new JsonObject
        {
            ["order"] = order.Id,
            ["release"] = Time(order.Release),
            ["due"] = Time(order.Due),
            ["done"] = Time(order.Done),
            ["missing"] = order.Missing,
        }));
    }

    private static string Describe(DateTime moment) =>
        moment.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
