using System.IO.Compression;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Orleans.Fv.Formats;

/// <summary>A page that needs nothing else, fetches nothing and runs no script but its own. Whatever it is given goes in as text.</summary>
internal sealed class HtmlPage(TextWriter writer)
{
    private readonly Lazy<string> script = new(() => PageAssets.Script);

    /// <summary>In bytes, of all so far.</summary>
    public long SizeOfParts { get; private set; }

    public void Begin(string title)
    {
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script.Value)));
        var policy = $"default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; script-src 'sha256-{hash}' blob:";
        writer.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Text(title)}</title>
            <style>
            {PageAssets.Style}
            </style>
            <h1>{Text(title)}</h1>
            <noscript><p class="warning">The figures need JavaScript, which this browser has turned off.</p></noscript>
            """);
    }

    public void End()
    {
        writer.Write("<script id=\"library\" type=\"application/zip\">");
        WriteBase64(PageAssets.Library);
        writer.WriteLine($"</script>\n<script>{script.Value}</script>");
    }

    public void Heading(string text) => writer.WriteLine($"<h2>{Text(text)}</h2>");

    public void Paragraph(string text) => writer.WriteLine($"<p>{Text(text)}</p>");

    public void Warning(string text) => writer.WriteLine($"<p class=\"warning\">{Text(text)}</p>");

    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        static string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(cell)}</{tag}>"))}</tr>";
        writer.WriteLine($"<table>{Row("th", header)}{string.Concat(rows.Select(row => Row("td", row)))}</table>");
    }

    public void Figure(string caption, Plot plot, int width = Plots.HalfWidth, int height = Plots.UsualHeight) =>
        Part("figure", new CaptionedPlot(caption, plot, width, height).Write);

    /// <summary>Adds what the page's script shows: a kind that page.js knows, and the JSON that it is made from.</summary>
    public void Part(string kind, Action<Utf8JsonWriter> write) => Part(kind, (json, _) => write(json));

    /// <summary>The same, for a writer that asks about how many bytes of the page it has taken so far.</summary>
    public void Part(string kind, Action<Utf8JsonWriter, Func<long>> write)
    {
        const int MostPending = 1 << 15;
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }, leaveOpen: true))
        using (var json = new Utf8JsonWriter(packer))
        {
            write(json, () =>
            {
                if (json.BytesPending > MostPending)
                {
                    json.Flush();
                }

                return 4 * packed.Length / 3;
            });
        }

        SizeOfParts += 4 * packed.Length / 3;
        writer.Write($"<script data-part=\"{kind}\" type=\"application/gzip\">");
        WriteBase64(packed.GetBuffer().AsSpan(0, (int)packed.Length));
        writer.WriteLine("</script>");
    }

    private static string Text(string text) => WebUtility.HtmlEncode(Spelling.Printable(text));

    private void WriteBase64(ReadOnlySpan<byte> bytes)
    {
        const int Groups = 2048;
        Span<char> text = stackalloc char[4 * Groups];
        for (var start = 0; start < bytes.Length; start += 3 * Groups)
        {
            Convert.TryToBase64Chars(bytes[start..Math.Min(bytes.Length, start + (3 * Groups))], text, out var length);
            writer.Write(text[..length]);
        }
    }
}
