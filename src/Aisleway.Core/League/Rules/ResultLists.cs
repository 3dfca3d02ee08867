using System.Text.Json;
using Aisleway.Floors.Graphs;

namespace Aisleway.League.Rules;

/// <summary>The forms in which both editions' result files give lists and cells.</summary>
internal static class ResultLists
{
    public static int[] RowAndColumn(this Grid grid, int cell) => [cell / grid.Width, cell % grid.Width];

    public static void WriteList<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items)
    {
        json.WriteStartArray(key);
        foreach (var item in items) JsonSerializer.Serialize(json, item);
        json.WriteEndArray();
    }
}
