using Aisleway.Common;

namespace Aisleway.Formats.Sites;

/// <summary>A node, edge or station that is being read, under the format's own noun for it, so that messages can name it.</summary>
internal readonly record struct SitePart(string Noun, string Id, Origin Origin, SiteNotes Notes)
{
    public void Note(string remark) => Notes.Add(remark, Noun, Id);

    public InputException Refuse(string cause) => Origin.Refuse($"{Noun} '{Quote.Shorten(Id)}' {cause}");
}
