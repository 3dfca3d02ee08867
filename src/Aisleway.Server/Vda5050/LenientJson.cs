using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Aisleway.Server.Vda5050;

/// <summary>Reads what robots send, as makers differ from the schemas.</summary>
internal static class LenientJson
{
    public static JsonSerializerOptions Options { get; } =
        new(JsonSerializerDefaults.Web) { RespectRequiredConstructorParameters = false };

    /// <summary>A string or number as it is written. Unescaping a string that is not valid Unicode would throw.</summary>
    public static string TextOf(JsonElement value) => value.ValueKind == JsonValueKind.Undefined
        ? ""
        : Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(value).Trim((byte)'"'));
}
