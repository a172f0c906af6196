using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A UBC-GIF tensor mesh: the cell counts, the top south-west corner, then the widths eastward, northward and downward.</summary>
internal static class UbcMesh
{
    private const string AxisNames = "xyz";

    public static TensorMesh Read(TextFile file)
    {
        UbcLine[] lines = [.. UbcText.AfterTitles(file)];
        UbcText.WarnOfUnits(file);
        if (lines.Length < 3)
        {
            throw file.Error("a UBC mesh needs a line of cell counts, a line with its top south-west corner, and the cell widths.");
        }

        if (lines[..2].FirstOrDefault(line => line.Words.Length != 3) is { Words: not null } bad)
        {
            throw bad.Place.Error($"found {bad.Quoted}. A UBC mesh starts with three cell counts, then a line with three coordinates.");
        }

        int[] counts =
            [.. Enumerable.Range(0, 3).Select(axis => lines[0].Count(axis, $"the {AxisNames[axis]} cell count", 2, Limits.CellsOnAnAxis))];
        var cells = (long)counts[0] * counts[1] * counts[2];
        if (cells > Limits.Cells)
        {
            throw lines[0].Place.Error($"the mesh has {cells} cells, and the limit is {Limits.Cells}. Use a coarser one.");
        }

        var widths = ReadWidths(lines[2..], counts.Sum());
        WarnOfSwappedCounts(file, lines[2..], counts);
        var (x, y, top) =
            (lines[1].Number(0, "the corner's x"), lines[1].Number(1, "the corner's y"), lines[1].Number(2, "the corner's z"));
        try
        {
            var depths = Axis.FromWidths(-top, widths[^counts[2]..]);
            return new(
                Axis.FromWidths(x, widths[..counts[0]]),
                Axis.FromWidths(y, widths[counts[0]..^counts[2]]),
                new Axis([.. depths.Nodes.Reverse().Select(depth => 0 - depth)]));
        }
        catch (InputException error)
        {
            throw file.Error(error.Message);
        }
    }

    public static void Write(TextWriter writer, TensorMesh mesh)
    {
        writer.WriteNumbers(mesh.Cells.X, mesh.Cells.Y, mesh.Cells.Z);
        writer.WriteNumbers(mesh.Bounds.X.Min, mesh.Bounds.Y.Min, mesh.Bounds.Z.Max);
        writer.WriteNumbers(mesh.Axes[0].Widths);
        writer.WriteNumbers(mesh.Axes[1].Widths);
        writer.WriteNumbers(mesh.Axes[2].Widths.Reverse());
    }

    /// <summary>The widths may wrap anywhere, but three lines nearly always mean one for each axis.</summary>
    private static void WarnOfSwappedCounts(TextFile file, UbcLine[] lines, int[] counts)
    {
        static int Repeats(string word) => word.Split('*') is [var times, _] && Numbers.TryParse(times, out var count) ? (int)count : 1;
        int[] found = [.. lines.Select(line => line.Words.Sum(Repeats))];
        if (found.Length == counts.Length && !found.SequenceEqual(counts))
        {
            file.Warn(
                $"its three lines have {string.Join(", ", found)} widths, but the cell counts are {string.Join(", ", counts)}. " +
                "The counts were followed; check that they are in the order east, north, down.");
        }
    }

    private static double[] ReadWidths(UbcLine[] lines, int expected)
    {
        var widths = new List<double>();
        foreach (var (place, words) in lines)
        {
            foreach (var word in words)
            {
                var star = word.IndexOf('*');
                var repeats =
                    star < 0 ? 1 : place.Count(word[..star], $"the repeat count of {Spelling.Quoted(word)}", 1, Limits.CellsOnAnAxis);
                var width = place.Number(word[(star + 1)..], "a cell width");
                if (width <= 0)
                {
                    throw place.Error($"a cell width is {word}. Give widths above zero.");
                }

                if (widths.Count + repeats > expected)
                {
                    throw place.Error(
                        $"'{word}' goes past the {expected} widths that the cell counts add up to. Correct the counts or the widths.");
                }

                widths.AddRange(Enumerable.Repeat(width, repeats));
            }
        }

        return widths.Count == expected
            ? [.. widths]
            : throw lines[^1].Place.Error(
                $"the file ends after {widths.Count} widths, but the cell counts add up to {expected}. Is it cut short?");
    }
}
