using System.Net;
using OxyPlot;

namespace Orleans.Fv.Formats;

/// <summary>A page that needs nothing else, and can run nothing. Whatever it is given goes in as text.</summary>
/// <param name="writer">Receives it.</param>
/// <param name="figureName">Begins the ids in its figures. Parts of one page that are written apart need different ones.</param>
internal sealed class HtmlPage(TextWriter writer, string figureName = "figure")
{
    private const string Style = """
        body { font: 15px/1.45 system-ui, sans-serif; color: #1c2733; max-width: 1160px; margin: 0 auto; padding: 16px 20px 60px; }
        h1 { font-size: 26px; margin-bottom: 4px; }
        h2 { font-size: 19px; border-bottom: 1px solid #d5dbe1; margin-top: 36px; }
        figure { display: inline-block; vertical-align: top; margin: 8px 10px 14px 0; max-width: 100%; }
        figcaption { font-size: 13px; color: #4a5866; padding-left: 12px; overflow-wrap: anywhere; }
        svg { max-width: 100%; height: auto; }
        image { image-rendering: pixelated; }
        table { border-collapse: collapse; display: inline-table; vertical-align: top; margin: 8px 28px 8px 0; }
        th, td { text-align: left; padding: 3px 16px 3px 0; border-bottom: 1px solid #e6eaee; overflow-wrap: anywhere; }
        .warning { background: #fff6dd; border-left: 4px solid #e0a100; padding: 6px 10px; margin: 6px 0; overflow-wrap: anywhere; }
        """;

    private int figures;

    public void Begin(string title) => writer.WriteLine($"""
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Text(title)}</title>
        <style>
        {Style}
        </style>
        <h1>{Text(title)}</h1>
        """);

    public void Heading(string text) => writer.WriteLine($"<h2>{Text(text)}</h2>");

    public void Paragraph(string text) => writer.WriteLine($"<p>{Text(text)}</p>");

    public void Warning(string text) => writer.WriteLine($"<p class=\"warning\">{Text(text)}</p>");

    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        static string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(cell)}</{tag}>"))}</tr>";
        writer.WriteLine($"<table>{Row("th", header)}{string.Concat(rows.Select(row => Row("td", row)))}</table>");
    }

    public void Figure(string caption, PlotModel plot, int width = 560, int height = 360)
    {
        var svg = new SvgExporter
        {
            Width = width,
            Height = height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new RoomyText()
        }.ExportToString(plot);
        if (plot.GetLastPlotException() is { } error)
        {
            Warning($"The figure '{caption}' could not be drawn: {error.Message}");
            return;
        }

        // Every drawing numbers its clipping paths from one, and they share the page.
        var prefix = $"{figureName}{++figures}-";
        svg = svg[(svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length)..].Replace("id=\"clipPath", $"id=\"{prefix}")
            .Replace("url(#clipPath", $"url(#{prefix}");
        writer.WriteLine(
            $"<figure style=\"width:{width}px\"><svg role=\"img\" viewBox=\"0 0 {width} {height}\"{svg}<figcaption>{Text(caption)}</figcaption></figure>");
    }

    private static string Text(string text) => WebUtility.HtmlEncode(Spelling.Printable(text));

    /// <summary>OxyPlot measures text in Helvetica, and a machine without it shows a wider font.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.Undefined)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var size = base.MeasureText(text, "Arial", fontSize, fontWeight);
            return new(1.5 * size.Width, 1.15 * size.Height);
        }
    }
}
