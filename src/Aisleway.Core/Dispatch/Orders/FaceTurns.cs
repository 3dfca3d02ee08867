using Aisleway.Model;

namespace Aisleway.Dispatch.Orders;

/// <summary>Gives a visit's takes their faces, and puts them in an order that needs few turns of the shelf.</summary>
internal sealed class FaceTurns(VisitBook visits, int slots)
{
    /// <summary>The takes must be in an order that fits the station's slots.</summary>
    public void Arrange(Demand visit)
    {
        ChooseFaces(visit);
        var rest = visit.Handlings!.Cast<Take>().ToList();
        List<Take> done = [];
        int open = visits.PlanOf(visit.Station).OpenCount;
        for (char? shown = visit.Shelf.Facing; rest.Count > 0; shown = done[^1].Face)
        {
            // The next in the old order always fits.
            var next = rest.Find(take => take.Face == shown && Fits([.. done, take, .. rest.Except([take])], open)) ?? rest[0];
            rest.Remove(next);
            done.Add(next);
        }
        visit.Handlings!.Clear();
        visit.Handlings.AddRange(done);
    }

    /// <summary>A SKU that lies on several faces is taken from one that is needed anyway.</summary>
    private static void ChooseFaces(Demand visit)
    {
        HashSet<char> needed = [visit.Shelf.Facing];
        Dictionary<(Faces Sku, char Face), int> taken = [];
        var takes = new Queue<Take>(visit.Handlings!.Cast<Take>().OrderBy(take => take.Bin.Faces!.InUse.Count()));
        while (takes.TryDequeue(out var take))
        {
            var faces = take.Bin.Faces!;
            int Left(char face) => faces[face] - taken.GetValueOrDefault((faces, face));
            char best = faces.InUse.Where(face => Left(face) > 0).MaxBy(face => (Left(face) >= take.Units, needed.Contains(face)));
            if (Left(best) < take.Units)
            {
                (take, var rest) = Split(visit, take, Left(best));
                takes.Enqueue(rest);
            }
            take.Face = best;
            needed.Add(best);
            taken[(faces, best)] = taken.GetValueOrDefault((faces, best)) + take.Units;
        }
    }

    /// <summary>Makes two takes of one, of which the first has so many units.</summary>
    private static (Take First, Take Second) Split(Demand visit, Take take, int units)
    {
        var (first, second) = (new Take(take.Line, take.Bin, units), new Take(take.Line, take.Bin, take.Units - units));
        int place = visit.Handlings!.IndexOf(take);
        visit.Handlings[place] = first;
        visit.Handlings.Insert(place + 1, second);
        return (first, second);
    }

    private bool Fits(List<Take> takes, int open)
    {
        Dictionary<TrackedOrder, long> left = [];
        foreach (var take in takes)
        {
            bool opens = left.TryAdd(take.Order, take.Order.UnitsLeft) && take.Order.State != OrderState.Open;
            if (opens && ++open > slots) return false;
            if ((left[take.Order] -= take.Units) == 0) open--;
        }
        return true;
    }
}
