using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Meshes that are made of the nodes of a tensor mesh.</summary>
internal static class DerivedMeshes
{
    // The field in the air is smooth, and only sensors there need it in detail: in a few cells up to their height.
    private const double AirGrowth = 3;
    private const double CellsBelowASensor = 3;

    /// <summary>A tensor mesh with each cell cut in eight.</summary>
    public static Mesh Halved(this Mesh mesh) =>
        new TensorMesh([.. ((TensorMesh)mesh).Axes.Select(axis => new Axis([.. axis.Nodes.Concat(axis.Centres).Order()]))]);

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
    public static Mesh WithAir(this Mesh mesh, double ground, double sensorHeight = 0)
    {
        var levels = mesh.Straightened()!.Axes[2];
        var (nodes, height) = (levels.Nodes.ToList(), Math.Max(mesh.Bounds.X.Length, mesh.Bounds.Y.Length) / 2);
        if (!double.IsFinite(ground) || nodes[^1] >= ground + (height / 2))
        {
            return mesh;
        }

        var width = sensorHeight > 0 ? sensorHeight / CellsBelowASensor : levels.Widths[^1];
        for (; nodes[^1] < ground + height; width *= nodes[^1] < ground + sensorHeight + width ? 1 : AirGrowth)
        {
            nodes.Add(nodes[^1] + width);
        }

        return new TensorMesh(((TensorMesh)mesh).Axes.SetItem(2, new([.. nodes])));
    }
}
