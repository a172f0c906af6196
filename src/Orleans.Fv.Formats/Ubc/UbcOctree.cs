using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// A UBC-GIF octree: the base mesh's cell counts, its top south-west corner, its cell size and the number of cells. Then each cell
/// has the indices of its top south-west base cell, from 1 and with k downward, and its size. A model follows that order.
/// </summary>
internal static class UbcOctree
{
    private const int MostBaseCells = 1 << 22;

    public static bool Recognises(TextFile file) =>
        UbcText.AfterTitles(file).Take(6)
            .ToArray() is [{ Words.Length: >= 3 } counts, _, { Words.Length: 3 }, { Words.Length: 1 }, { Words.Length: 4 }, ..] lines &&
        !lines[3].Words[0].Contains('*') && (lines.Length > 5 || counts.Words[0] == counts.Words[1]);

    public static TreeMesh Read(TextFile file)
    {
        UbcLine[] lines = [.. UbcText.AfterTitles(file)];
        UbcText.WarnOfUnits(file);
        if (lines.Skip(4).Select(line => (Line: line, Words: 4)).Prepend((lines[1], 3))
            .FirstOrDefault(one => one.Item1.Words.Length != one.Item2) is ({ Words: not null } bad, var words))
        {
            throw bad.Place.Error(
                $"found {bad.Quoted}. An octree has {words} numbers here: {(words == 3 ? "its top corner" : "i, j, k and a size")}.");
        }

        if (lines[3].Count(0, "the number of cells", 1, Limits.Cells) != lines.Length - 4)
        {
            throw lines[3].Place.Error($"{lines[3].Words[0]} cells are announced, but {lines.Length - 4} follow. Is the file cut short?");
        }

        int[] counts = [.. Enumerable.Range(0, 3).Select(axis => lines[0].Count(axis, "a base cell count", 2, MostBaseCells))];
        double[] corner = [.. Enumerable.Range(0, 3).Select(axis => lines[1].Number(axis, "the corner"))];
        double[] sizes = [.. Enumerable.Range(0, 3).Select(axis => lines[2].Number(axis, "a cell size"))];
        TreeCell[] cells = [.. lines.Skip(4).Select(line =>
        {
            int Number(int index) => line.Count(index, index < 3 ? "a cell's index" : "a cell's size", 1, MostBaseCells);
            return new TreeCell(Number(0) - 1, Number(1) - 1, counts[2] + 1 - Number(2) - Number(3), Number(3));
        })];
        try
        {
            Axis Along(int axis) =>
                new([.. Enumerable.Range(axis == 2 ? -counts[2] : 0, counts[axis] + 1).Select(i => corner[axis] + (i * sizes[axis]))]);
            return new([Along(0), Along(1), Along(2)], [.. cells]);
        }
        catch (InputException error)
        {
            throw file.Error(error.Message);
        }
    }

    /// <summary>The cells in the order of a file, which UBC-GIF's programs want sorted by k, then j, then i.</summary>
    public static int[] Sorted(TreeMesh mesh) =>
        [.. Enumerable.Range(0, mesh.CellCount).OrderBy(cell => mesh.Cells[cell] is var (i, j, k, size) ? (-k - size, j, i) : default)];

    public static void Write(TextWriter writer, TreeMesh mesh)
    {
        if (mesh.Axes.FirstOrDefault(axis => axis.Widths.Max() > 1.0001 * axis.Widths.Min()) is { } graded)
        {
            throw new InputException(FormattableString.Invariant(
                $"A UBC octree has base cells of one size, but these are {graded.Widths.Min():G6} to {graded.Widths.Max():G6} m wide. Write a .vtu or .h5 file."));
        }

        writer.WriteNumbers(mesh.Axes.Select(axis => (double)axis.Count));
        writer.WriteNumbers(mesh.Bounds.X.Min, mesh.Bounds.Y.Min, mesh.Bounds.Z.Max);
        writer.WriteNumbers(mesh.Axes.Select(axis => axis.Extent.Length / axis.Count));
        writer.WriteNumbers(mesh.CellCount);
        foreach (var (i, j, k, size) in Sorted(mesh).Select(cell => mesh.Cells[cell]))
        {
            writer.WriteNumbers(i + 1, j + 1, mesh.Axes[2].Count + 1 - k - size, size);
        }
    }
}
