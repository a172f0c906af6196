using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A curvilinear mesh as a table with a row for each node: its indices from zero, and its position.</summary>
internal static class NodeTable
{
    private static readonly string[] Columns = ["i", "j", "k", "x", "y", "z"];

    public static CurvilinearMesh Read(TextFile file)
    {
        var rows = TableReader.Read(file, Columns, Columns).Rows;
        var indices =
            rows.ConvertAll(row => Array.ConvertAll(Columns[..3], name => row.Place.Count(row[name], name, 0, Limits.CellsOnAnAxis)));
        int[] counts = [.. Enumerable.Range(0, 3).Select(axis => indices.Max(index => index[axis]))];
        if (counts.Aggregate(1.0, (all, count) => all * (count + 1)) != rows.Count)
        {
            throw file.Error(
                $"its indices reach ({string.Join(", ", counts)}), but it has {rows.Count} rows. Give one for every i, j and k from zero.");
        }

        var (shape, nodes) = (new GridShape(counts[0] + 1, counts[1] + 1, counts[2] + 1), new Vector3D?[rows.Count]);
        foreach (var (row, index) in rows.Zip(indices))
        {
            ref var node = ref nodes[shape.Index(index[0], index[1], index[2])];
            node = node is null
                ? row.Point("x", "y", "z")
                : throw row.Place.Error($"node ({string.Join(", ", index)}) is there twice. Give each once.");
        }

        try
        {
            return new([.. counts], [.. nodes.OfType<Vector3D>()]);
        }
        catch (InputException error)
        {
            throw file.Error(error.Message);
        }
    }

    public static void Write(TextWriter writer, CurvilinearMesh mesh)
    {
        writer.WriteRow(Columns);
        foreach (var (node, at) in mesh.Nodes.Index())
        {
            var (i, j, k) = mesh.Straightened().Nodes.Position(node);
            writer.WriteRow(new[] { i, j, k, at.X, at.Y, at.Z }.Select(value => Numbers.Format(value)));
        }
    }
}
