using System.IO.Compression;
using System.Net;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats.Tests;

/// <summary>What a report holds, read without a browser.</summary>
internal sealed partial class ReportContent(string path)
{
    private static readonly JsonSerializerOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly string page = File.ReadAllText(path);

    /// <summary>The page without its scripts, and with the JSON of each part in its place.</summary>
    public string Text => WebUtility.HtmlDecode(
        Script().Replace(page, script => script.Groups["kind"].Success ? Unpack(script).ToJsonString(Plain) : ""));

    public IEnumerable<JsonNode> Parts(string kind) =>
        Script().Matches(page).Where(script => script.Groups["kind"].Value == kind).Select(Unpack);

    private static JsonNode Unpack(Match script)
    {
        var packed = Convert.FromBase64String(script.Groups["body"].Value);
        using var stream = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonNode.Parse(stream)!;
    }

    [GeneratedRegex("<script(?: data-part=\"(?<kind>[a-z-]+)\")?[^>]*>(?<body>.*?)</script>", RegexOptions.Singleline)]
    private static partial Regex Script();
}
