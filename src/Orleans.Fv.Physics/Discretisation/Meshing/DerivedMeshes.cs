using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Meshes that are made of the nodes of another.</summary>
internal static class DerivedMeshes
{
    // The field in the air is smooth, and only sensors there need it in detail: in a few cells up to their height.
    private const double AirGrowth = 3;
    private const double CellsBelowASensor = 3;

    private const int Corners = 8;

    /// <summary>The mesh with each cell cut in eight, or each ring in four.</summary>
    public static Mesh Halved(this Mesh mesh) => mesh switch
    {
        TensorMesh tensor => new TensorMesh([.. tensor.Axes.Select(Halved)]),
        CylindricalMesh rings => new CylindricalMesh(Halved(rings.Radii), Halved(rings.Elevations), rings.X, rings.Y),
        TreeMesh tree => new TreeMesh([.. tree.Axes.Select(Halved)], [.. tree.Cells.SelectMany(Eighths)]),
        _ => Halved((CurvilinearMesh)mesh),
    };

    /// <summary>The cells within a margin of a box, and at least some cells around it, up to the top of the mesh.</summary>
    public static Mesh Around(this Mesh mesh, Box box, double margin, int leastCells)
    {
        var straight = mesh.Straightened()!;
        int[][] kept = [.. straight.Axes.Select((all, axis) =>
        {
            var first = Math.Max(0, Math.Min(all.CellAt(box[axis].Min - margin), all.CellAt(box[axis].Min) - leastCells));
            var last = axis == 2 ? all.Count : Math.Max(all.CellAt(box[axis].Max + margin), all.CellAt(box[axis].Max) + leastCells);
            return Enumerable.Range(first, Math.Min(last + 1, all.Count) + 1 - first).ToArray();
        })];
        return new TensorMesh([.. straight.Axes.Zip(kept, (all, nodes) => new Axis([.. nodes.Select(node => all.Nodes[node])]))]);
    }

    /// <summary>Adds levels above the ground up to half the mesh's width, where what the ground scatters has died away.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="ground">The elevation of the highest ground.</param>
    /// <param name="sensorHeight">How far above that sensors reach.</param>
    /// <param name="growth">The factor from each level's height to that of the next.</param>
    public static Mesh WithAir(this Mesh mesh, double ground, double sensorHeight = 0, double growth = AirGrowth)
    {
        if (mesh is TreeMesh tree)
        {
            return WithAir(tree);
        }

        var levels = mesh.Straightened()!.Axes[2];
        var (nodes, height) = (levels.Nodes.ToList(), Math.Max(mesh.Bounds.X.Length, mesh.Bounds.Y.Length) / 2);
        if (!double.IsFinite(ground) || nodes[^1] >= ground + (height / 2))
        {
            return mesh;
        }

        var width = sensorHeight > 0 ? sensorHeight / CellsBelowASensor : levels.Widths[^1];
        for (; nodes[^1] < ground + height; width *= nodes[^1] < ground + sensorHeight + width ? 1 : growth)
        {
            nodes.Add(nodes[^1] + width);
        }

        if (mesh is not CurvilinearMesh bent)
        {
            return new TensorMesh(((TensorMesh)mesh).Axes.SetItem(2, new([.. nodes])));
        }

        var top = bent.Nodes[^bent.Straightened().Nodes.Stride(2)..];
        var added = nodes.Skip(levels.Nodes.Length).SelectMany(z => top.Select(at => at with { Z = at.Z + (z - levels.Extent.Max) }));
        return new CurvilinearMesh(bent.CellCounts.SetItem(2, nodes.Count - 1), [.. bent.Nodes, .. added]);
    }

    /// <summary>A tree of twice the height, whose upper half mirrors the lower.</summary>
    private static TreeMesh WithAir(TreeMesh tree)
    {
        var levels = tree.Axes[2];
        Axis doubled = new([.. levels.Nodes, .. levels.Nodes.Reverse().Skip(1).Select(z => (2 * levels.Extent.Max) - z)]);
        var mirrored = tree.Cells.Select(cell => cell with { K = doubled.Count - cell.K - cell.Size });
        return new(tree.Axes.SetItem(2, doubled), [.. tree.Cells, .. mirrored]);
    }

    private static Axis Halved(Axis axis) => new([.. axis.Nodes.Concat(axis.Centres).Order()]);

    private static IEnumerable<TreeCell> Eighths(TreeCell cell) =>
        Enumerable.Range(0, Corners).Select(new TreeCell(2 * cell.I, 2 * cell.J, 2 * cell.K, 2 * cell.Size).Child);

    /// <summary>A new node is the mean of the old ones around it, so every cell keeps its shape.</summary>
    private static CurvilinearMesh Halved(CurvilinearMesh mesh)
    {
        var old = mesh.Straightened().Nodes;
        var fine = ((TensorMesh)Halved((Mesh)mesh.Straightened())).Nodes;
        Vector3D Node(int node)
        {
            var (i, j, k) = fine.Position(node);
            Vector3D Corner(int bits) => mesh.Nodes[old.Index((i + (bits & 1)) / 2, (j + ((bits >> 1) & 1)) / 2, (k + (bits >> 2)) / 2)];
            Vector3D Mean(int bits, int span) =>
                span == 1 ? Corner(bits) : 0.5 * (Mean(bits, span / 2) + Mean(bits + (span / 2), span / 2));
            return Mean(0, Corners);
        }

        return new([.. mesh.CellCounts.Select(count => 2 * count)], [.. Enumerable.Range(0, fine.Count).Select(Node)]);
    }
}
