using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Replaces a coil in the air by the sheet of current on a level plane below it that has the same field beneath that plane.
/// The earth's answer is unchanged, but the mesh has no singularity to resolve, and needs few cells of air.
/// </summary>
internal static class CurrentSheet
{
    /// <summary>The sheet is a layer of vertical dipoles, whose density is −2 times the coil's magnetic potential.</summary>
    /// <param name="coil">The coil.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="level">A level of its nodes, with nothing but air above.</param>
    public static SparseVector Below(MagneticDipole coil, TensorMesh mesh, double level)
    {
        var (at, direction) = (coil.At, coil.Moment * coil.Direction.Normalised());
        var (x, y, k) = (mesh.Axes[0], mesh.Axes[1], mesh.Axes[2].CellAt(level) + 1);
        double Density(double east, double north)
        {
            var offset = new Vector3D(east, north, level) - at;
            return -direction.Dot(offset) / (2 * Math.PI * offset.Dot(offset) * offset.Length());
        }

        // A difference across a cell smooths as much as a mean over it. Undoing that beforehand leaves the true current density.
        double Sharpened(int i, int j) => (2 * Density(x.Centres[i], y.Centres[j])) - Enumerable.Range(0, 4).Average(corner => Density(
            x.Centres[i] + (((corner & 1) - 0.5) * x.Widths[i] / Math.Sqrt(3)),
                y.Centres[j] + (((corner >> 1) - 0.5) * y.Widths[j] / Math.Sqrt(3))));
        double[][] density =
            [.. Enumerable.Range(0, x.Count).Select(i => Enumerable.Range(0, y.Count).Select(j => Sharpened(i, j)).ToArray())];
        var (edges, weights) = (new List<int>(), new List<double>());
        for (var axis = 0; axis < 2; axis++)
        {
            for (var j = 1 - axis; j < y.Count; j++)
            {
                for (var i = axis; i < x.Count; i++)
                {
                    edges.Add(mesh.FirstEdge(axis) + mesh.Edges(axis).Index(i, j, k));
                    weights.Add(
                        axis == 0 ? (density[i][j] - density[i][j - 1]) * x.Widths[i] : (density[i - 1][j] - density[i][j]) * y.Widths[j]);
                }
            }
        }

        return new([.. edges], [.. weights]);
    }
}
