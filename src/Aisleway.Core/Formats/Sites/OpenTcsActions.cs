using System.Xml.Linq;
using Aisleway.Floors;

namespace Aisleway.Formats.Sites;

/// <summary>Reads what is done on the points and paths of an openTCS model.</summary>
internal static class OpenTcsActions
{
    private const string Prefix = "vda5050:action.";

    /// <summary>What devices such as doors do on a path, if a vehicle must wait for it.</summary>
    public static IEnumerable<SiteAction> WaitsOn(XElement path, SitePart part) =>
        from operation in path.Children("peripheralOperation")
        where operation.IsTrue("completionRequired")
        let name = operation.Text("name") ?? throw part.Refuse("has a peripheral operation without a name")
        // A comma or an equals sign would part the name in --action-time.
        select new SiteAction(name.Replace(',', '_').Replace('=', '_').Trim(), true, "HARD", [])
        {
            IsPeripheral = true,
            IsAtEnd = operation.Word("executionTrigger") == "AFTER_MOVEMENT",
        };

    /// <summary>The actions that openTCS's VDA 5050 driver takes from the properties.</summary>
    public static SiteAction[] Of(XElement element, SitePart part)
    {
        var properties = element.Children("property")
            .Select(property => (Key: property.Text("name") ?? "", Value: property.Text("value") ?? ""))
            .Where(property => property.Key.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(property => (Path: property.Key[Prefix.Length..].Split('.', 3), property.Value));
        List<SiteAction> actions = [];
        foreach (var action in properties.GroupBy(property => property.Path[0]).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            string? Setting(string? name) => action.FirstOrDefault(property => property.Path.ElementAtOrDefault(1) == name).Value;
            if (Setting(null) is not { Length: > 0 } type) continue;
            bool isConditional = Setting("when") is not null;
            if (isConditional) part.Note("an action with a 'when' condition is not done on every pass");
            var parameters = action.Where(property => property.Path is [_, "parameter", _])
                .Select(property => (property.Path[2], property.Value));
            string blocking = Setting("blockingType") is ("SOFT" or "HARD") and var given ? given : "NONE";
            actions.Add(new(type, !isConditional, blocking, [.. parameters]));
        }
        return [.. actions];
    }
}
