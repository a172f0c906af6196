using System.Runtime.CompilerServices;

namespace Orleans.Fv.Meshes;

/// <summary>
/// The matrices of one cell of a 3D mesh, in the order of its slots and by rows. Like the mesh's inner products they come from the
/// vectors at the corners. A blend also couples neighbouring corners, halfway to exact integration: the errors of the two rules
/// have opposite signs, and on equal cells their leading terms cancel.
/// </summary>
internal static class CellIntegrals
{
    private static readonly int[][] SlotsAt =
    [
        .. new[] { Location.Edges, Location.Faces }.Select(
            location => Enumerable.Range(0, 24).Select(at => CellSlots.SlotAt(location, 3, at % 3, at / 3)).ToArray()),
    ];

    private static readonly double[] Blend = [.. Enumerable.Range(0, 8).Select(apart => Math.Pow(5, 3 - int.PopCount(apart)) / 1728)];

    private static readonly Term[][] Circulations = [.. Enumerable.Range(0, 6).Select(face => SlotStencils.Around(face, 3))];

    /// <summary>∫ u·Tv for fields on edges (12 × 12) or faces (6 × 6).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mass(Mesh mesh, Location location, int cell, SymmetricTensor tensor, Span<double> matrix, bool isBlended = true)
    {
        Span<Frame> frames = stackalloc Frame[8];
        Span<Vector3D> vectors = stackalloc Vector3D[24];
        mesh.CornerFrames(location, cell, frames);
        for (var i = 0; i < 24; i++)
        {
            vectors[i] = frames[i / 3][i % 3];
        }

        var (slots, size) = location == Location.Edges ? (SlotsAt[0], 12) : (SlotsAt[1], 6);
        tensor = tensor.Times(mesh.CellVolume(cell));
        matrix[..(size * size)].Clear();
        for (var i = 0; i < 24; i++)
        {
            var image = tensor.Times(vectors[i]);
            var row = matrix.Slice(slots[i] * size, size);
            for (var other = isBlended ? 0 : i / 3; other < (isBlended ? 8 : (i / 3) + 1); other++)
            {
                var weight = isBlended ? Blend[(i / 3) ^ other] : 0.125;
                for (var j = 3 * other; j < 3 * (other + 1); j++)
                {
                    row[slots[j]] += weight * image.Dot(vectors[j]);
                }
            }
        }
    }

    /// <summary>∫ ∇u·T∇v for values on the corners (8 × 8).</summary>
    public static void GradGrad(Mesh mesh, int cell, SymmetricTensor tensor, Span<double> matrix)
    {
        Span<double> mass = stackalloc double[144], lengths = stackalloc double[12];
        Span<Term> gradient = stackalloc Term[24];
        Mass(mesh, Location.Edges, cell, tensor, mass);
        mesh.Measure(Location.Edges, cell, lengths);
        for (var edge = 0; edge < 12; edge++)
        {
            // The two ends of a ring are one node.
            var ((_, corner, extent), slope) = (CellSlots.Describe(Location.Edges, 3, edge), lengths[edge] > 0 ? 1 / lengths[edge] : 0);
            (gradient[2 * edge], gradient[(2 * edge) + 1]) = (new(corner, -slope), new(corner + extent, slope));
        }

        Sandwich(mass, 12, gradient, matrix, 8);
    }

    /// <summary>∫ curl u·T curl v for fields on the edges (12 × 12).</summary>
    public static void CurlCurl(Mesh mesh, int cell, SymmetricTensor tensor, Span<double> matrix)
    {
        Span<double> mass = stackalloc double[36], lengths = stackalloc double[12], areas = stackalloc double[6];
        Span<Term> curl = stackalloc Term[24];
        Mass(mesh, Location.Faces, cell, tensor, mass);
        mesh.Measure(Location.Edges, cell, lengths);
        mesh.Measure(Location.Faces, cell, areas);
        for (var i = 0; i < 24; i++)
        {
            var (edge, sign) = Circulations[i / 4][i % 4];
            curl[i] = new(edge, areas[i / 4] > 0 ? sign * lengths[edge] / areas[i / 4] : 0);
        }

        Sandwich(mass, 6, curl, matrix, 12);
    }

    /// <summary>Dᵀ M D, where every row of D has the same number of terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sandwich(ReadOnlySpan<double> inner, int rows, ReadOnlySpan<Term> outer, Span<double> matrix, int size)
    {
        var each = outer.Length / rows;
        matrix[..(size * size)].Clear();
        for (var i = 0; i < outer.Length; i++)
        {
            var target = matrix.Slice(outer[i].Index * size, size);
            for (int row = 0, j = 0, first = i / each * rows; row < rows; row++)
            {
                var factor = outer[i].Weight * inner[first + row];
                for (var end = j + each; j < end; j++)
                {
                    target[outer[j].Index] += factor * outer[j].Weight;
                }
            }
        }
    }
}
