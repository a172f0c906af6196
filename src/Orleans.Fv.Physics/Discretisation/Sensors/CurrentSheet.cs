using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Replaces a coil or a loop in the air by the sheet of current on a level plane below it that has the same field beneath that plane.
/// The earth's answer is unchanged, but the mesh has no singularity to resolve, and needs few cells of air.
/// </summary>
internal static class CurrentSheet
{
    // Empirical: on the meshes of transients, the cells' growth makes up for the rest.
    private const double SharpenedPart = 0.85;

    /// <summary>The sheet is a layer of vertical dipoles, whose density is −2 times the coil's magnetic potential.</summary>
    /// <param name="coil">The coil or the loop.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="level">A level of its nodes, with nothing but air above.</param>
    /// <param name="keepsMoment">Whether the sheet's moment is to be exact, however fast the cells grow.</param>
    public static SparseVector Below(Source coil, TensorMesh mesh, double level, bool keepsMoment)
    {
        var (x, y, k) = (mesh.Axes[0], mesh.Axes[1], mesh.Axes[2].CellAt(level) + 1);
        var moment = coil is MagneticDipole dipole ? dipole.Moment * dipole.Direction.Normalised() : default;
        double Density(double east, double north) => coil is Wire loop
            ? DensityUnder(loop, new(east, north, level))
            : DensityOfDipole(moment, new Vector3D(east, north, level) - ((MagneticDipole)coil).At);

        double Mean(int i, int j)
        {
            var (east, north, dx, dy) = (x.Centres[i], y.Centres[j], x.Widths[i] / Math.Sqrt(12), y.Widths[j] / Math.Sqrt(12));
            return (Density(east - dx, north - dy) + Density(east + dx, north - dy) +
                Density(east - dx, north + dy) + Density(east + dx, north + dy)) / 4;
        }

        double[][] InCells(Func<int, int, double> value) =>
            [.. Enumerable.Range(0, x.Count).Select(i => Enumerable.Range(0, y.Count).Select(j => value(i, j)).ToArray())];

        // A difference across a cell smooths as much as a mean over it. Undoing that beforehand leaves the true current density.
        var means = InCells(Mean);
        var density = InCells((i, j) => keepsMoment
            ? means[i][j] + Sharpening(x, i, other => means[other][j]) + Sharpening(y, j, other => means[i][other])
            : (2 * Density(x.Centres[i], y.Centres[j])) - means[i][j]);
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

    /// <summary>−h²/12 times the second derivative, as what a cell takes from its neighbours. So it adds nothing to the sum.</summary>
    private static double Sharpening(Axis axis, int cell, Func<int, double> mean)
    {
        double From(int other) => other < 0 || other == axis.Count ? 0
            : (mean(cell) - mean(other)) * axis.Widths[other] / (6 * (axis.Widths[cell] + axis.Widths[other]));
        return SharpenedPart * (From(cell - 1) + From(cell + 1));
    }

    private static double DensityOfDipole(Vector3D moment, Vector3D offset) =>
        -moment.Dot(offset) / (2 * Math.PI * offset.Dot(offset) * offset.Length());

    /// <summary>A loop's potential is its solid angle, which is summed over a fan of triangles.</summary>
    private static double DensityUnder(Wire loop, Vector3D at)
    {
        var (a, halfAngle) = (loop.Path[0] - at, 0.0);
        for (var corner = 2; corner < loop.Path.Length - 1; corner++)
        {
            var (b, c) = (loop.Path[corner - 1] - at, loop.Path[corner] - at);
            var (toA, toB, toC) = (a.Length(), b.Length(), c.Length());
            var cosine = (toA * toB * toC) + (a.Dot(b) * toC) + (a.Dot(c) * toB) + (b.Dot(c) * toA);
            halfAngle += Math.Atan2(a.Dot((b - a).Cross(c - a)), cosine);
        }

        return loop.Current * halfAngle / Math.PI;
    }
}
