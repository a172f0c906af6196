using System.Text;

namespace Orleans.Fv.Formats;

/// <summary>The style, the scripts and the plotting library that every report holds.</summary>
internal static class PageAssets
{
    private const string Prefix = "report/";

    public static string Style => Text(".css");

    /// <summary>The scripts share one scope, and nothing runs before all are read.</summary>
    public static string Script => $"'use strict';\n{Text(".js")}showReport();\n";

    /// <summary>A zip archive of the one file of plotly.js, as the build makes it.</summary>
    public static byte[] Library => Bytes($"{Prefix}plotly.zip");

    // A browser makes line ends plain before it checks a script's hash.
    private static string Text(string extension) => string.Concat(typeof(PageAssets).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal) && name.EndsWith(extension, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal).Select(name => Encoding.UTF8.GetString(Bytes(name)).Replace("\r\n", "\n")));

    private static byte[] Bytes(string name)
    {
        using var stream = typeof(PageAssets).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
