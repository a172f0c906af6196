using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Any mesh as a few named arrays, from which it is made again exactly. The names tell its kind.</summary>
internal static class MeshArrays
{
    public static IEnumerable<(string Name, double[] Values)> Of(Mesh mesh) => mesh switch
    {
        TensorMesh tensor => Axes(tensor.Axes),
        TreeMesh tree =>
            [.. Axes(tree.Axes), ("octree_cells", [.. tree.Cells.SelectMany(cell => new double[] { cell.I, cell.J, cell.K, cell.Size })])],
        CurvilinearMesh bent =>
            [("cell_counts", [.. bent.CellCounts.Select(count => (double)count)]),
                ("nodes", [.. bent.Nodes.SelectMany(at => new[] { at.X, at.Y, at.Z })])],
        _ => Rings((CylindricalMesh)mesh),
    };

    /// <exception cref="InputException">The arrays make no mesh.</exception>
    public static Mesh Build(IReadOnlyDictionary<string, double[]> arrays)
    {
        double[] Values(string name, int group = 1) =>
            arrays.TryGetValue(name, out var values) && values.Length > 0 && values.Length % group == 0
            ? values
            : throw new InputException(
            $"Its mesh lacks the array '{name}', or a part of it. Of other programs' files, only rectilinear grids are read.");
        Axis Axis(string name) => new([.. Values(name)]);
        if (arrays.ContainsKey("radii"))
        {
            return new CylindricalMesh(Axis("radii"), Axis("z"), Values("centre", 2)[0], Values("centre", 2)[1]);
        }

        if (arrays.ContainsKey("cell_counts"))
        {
            return new CurvilinearMesh([.. Values("cell_counts", 3).Select(count => (int)count)],
                [.. Values("nodes", 3).Chunk(3).Select(at => new Vector3D(at[0], at[1], at[2]))]);
        }

        return arrays.ContainsKey("octree_cells")
            ? new TreeMesh([Axis("x"), Axis("y"), Axis("z")], [.. Values("octree_cells", 4).Select(value => (int)value).Chunk(4)
            .Select(cell => new TreeCell(cell[0], cell[1], cell[2], cell[3]))])
            : new TensorMesh(Axis("x"), Axis("y"), Axis("z"));
    }

    private static IEnumerable<(string, double[])> Axes(IEnumerable<Axis> axes) =>
        axes.Zip("xyz", (axis, name) => ($"{name}", axis.Nodes.ToArray()));

    private static IEnumerable<(string, double[])> Rings(CylindricalMesh mesh) =>
        [("radii", [.. mesh.Radii.Nodes]), ("z", [.. mesh.Elevations.Nodes]), ("centre", [mesh.X, mesh.Y])];
}
