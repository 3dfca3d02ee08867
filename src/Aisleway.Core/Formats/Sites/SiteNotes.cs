using Aisleway.Common;

namespace Aisleway.Formats.Sites;

/// <summary>Gathers what was mended or ignored in a site into one note for each kind, with a count and an example.</summary>
internal sealed class SiteNotes
{
    private readonly OrderedDictionary<(string Remark, string Noun), (string Example, HashSet<string> Ids)> _kinds = [];

    public void Add(string remark, string noun, string id)
    {
        if (!_kinds.TryGetValue((remark, noun), out var kind)) _kinds[(remark, noun)] = kind = (id, []);
        kind.Ids.Add(id);
    }

    public IEnumerable<string> Lines() =>
        from kind in _kinds
        let example = $"'{Quote.Shorten(kind.Value.Example)}'"
        let count = kind.Value.Ids.Count
        let parts = count == 1 ? kind.Key.Noun : $"{count} {kind.Key.Noun}s, such as"
        select $"{kind.Key.Remark} ({parts} {example})";
}
