using System.Globalization;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Reads an ESRI ASCII grid: a header of keys, then the heights row by row from the north, in lines of any length.</summary>
internal static class AsciiGrid
{
    private static readonly string[] Keys =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    public static bool Recognises(TextFile file) =>
        file.Lines().Take(20).Any(line => Words(line) is [var key, _] && key.Equals("ncols", StringComparison.OrdinalIgnoreCase));

    public static HeightGrid Read(TextFile file)
    {
        var (header, lastLine) = ReadHeader(file);
        (Place Place, string Text) Entry(string key) => header.TryGetValue(key, out var entry)
            ? entry
            : throw file.Error($"its header has no '{key}'. An ESRI ASCII grid needs ncols, nrows, xllcorner, yllcorner and cellsize.");
        double Number(string key) => Entry(key).Place.Number(Entry(key).Text, key);
        int Count(string key) => Entry(key).Place.Count(Entry(key).Text, key, 1, Limits.CellsOnAnAxis);
        double Size(string own) => (header.ContainsKey(own) ? own : "cellsize") is var key && Number(key) is > 0 and var size
            ? size
            : throw Entry(key).Place.Error($"{key} is {Entry(key).Text}. Give a size above zero.");
        double Lowest(string axis, double size) =>
            header.ContainsKey($"{axis}llcenter") ? Number($"{axis}llcenter") : Number($"{axis}llcorner") + (size / 2);

        var (columns, rows, width, height) = (Count("ncols"), Count("nrows"), Size("dx"), Size("dy"));
        var missing = header.TryGetValue("nodata_value", out var dummy) ? Height(dummy.Text, dummy.Place) : float.NaN;
        var heights = ReadHeights(file, lastLine, (long)columns * rows);
        var first = new Vector3D(Lowest("x", width), Lowest("y", height) + ((rows - 1) * height), 0);
        return new HeightGrid(
            columns, rows, first, new(width, 0, 0), new(0, -height, 0),
            (column, row) => heights[(row * columns) + column] is var value && value != missing ? value : double.NaN).Checked(file);
    }

    /// <summary>Commas never separate values here, and ArcGIS writes decimal commas where the locale has them.</summary>
    private static string[] Words(TextLine line) => line.Text.Replace(',', '.').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static float Height(string word, Place place) =>
        float.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : word.ToLowerInvariant() is "nan" or "-nan" or "null" or "*" ? float.NaN
        : (float)place.Number(word, "a height");

    private static (Dictionary<string, (Place Place, string Text)> Header, int LastLine) ReadHeader(TextFile file)
    {
        var (header, lastLine) = (new Dictionary<string, (Place, string)>(), 0);
        foreach (var line in file.Lines().Where(line => !string.IsNullOrWhiteSpace(line.Text)))
        {
            var words = Words(line);
            var key = words[0].ToLowerInvariant();
            if (!char.IsLetter(key[0]) || key is "nan" or "null")
            {
                break;
            }

            if (!Keys.Contains(key) || words.Length != 2 || !header.TryAdd(key, (line.Place, words[1])))
            {
                throw line.Place.Error(
                    $"found {Spelling.Quoted(line.Text)} in the header of an ESRI ASCII grid. " +
                    $"Give each key once with one value, from: {string.Join(", ", Keys)}.");
            }

            lastLine = line.Place.Line;
        }

        return (header, lastLine);
    }

    private static float[] ReadHeights(TextFile file, int headerLines, long expected)
    {
        if (expected > Limits.Cells)
        {
            throw file.Error($"it has {expected} cells, and the limit is {Limits.Cells}. Crop it to the survey's surroundings.");
        }

        // A height takes at least two bytes, so a header that promises more takes no memory.
        var (heights, found) = (new float[Math.Min(expected, (file.Bytes.Length / 2) + 1)], 0L);
        foreach (var line in file.Lines().Skip(headerLines))
        {
            foreach (var word in Words(line))
            {
                var height = Height(word, line.Place);
                if (found++ < heights.Length)
                {
                    heights[found - 1] = height;
                }
            }
        }

        return found == expected
            ? heights
            : throw file.Error($"it has {found} heights, but ncols and nrows call for {expected}. Check that the file is whole.");
    }
}
