using System.Runtime.CompilerServices;
using CSparse.Double;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The operators of Haber and Ascher's grid, on which A lies across the inner faces of a tensor mesh and φ in its cells. The normal A
/// and the tangential H vanish on the surface. A real vector has the three blocks of faces, and then the cells.
/// </summary>
internal sealed class GaugeOperators
{
    private static readonly ConditionalWeakTable<TensorMesh, GaugeOperators> Known = [];

    // The circulation around each inner edge, times the edge's length.
    private readonly SparseMatrix circulation;

    private GaugeOperators(TensorMesh mesh)
    {
        Mesh = mesh;
        Blocks = [mesh.Cells.Grown(0, -1), mesh.Cells.Grown(1, -1), mesh.Cells.Grown(2, -1), mesh.Cells];
        (Below, Axes) = (new int[First(3)], new byte[First(3)]);
        Volumes = new double[FaceCount];
        var (gradient, curl) = (new SparseBuilder(FaceCount, mesh.CellCount), new SparseBuilder(mesh.EdgeCount, FaceCount));
        for (var (a, face) = (0, 0); a < 3; a++)
        {
            var (b, c) = ((a + 1) % 3, (a + 2) % 3);
            for (var index = 0; index < Blocks[a].Count; index++, face++)
            {
                var (i, j, k) = Blocks[a].Position(index);
                var at = new GridShape(i, j, k).Grown(a, 1);
                var length = mesh.Axes[a].DualWidths[at[a]];
                (Below[face], Axes[face]) = (mesh.Cells.Index(i, j, k), (byte)a);
                Volumes[face] = length * mesh.Axes[b].Widths[at[b]] * mesh.Axes[c].Widths[at[c]];
                gradient.Add(face, Below[face], -1 / length);
                gradient.Add(face, Above(face), 1 / length);
                foreach (var (along, across, side, sign) in (ReadOnlySpan<(int, int, int, int)>)[(c, b, 1, 1), (c, b, 0, -1), (b, c, 1, -1),
                    (b, c, 0, 1)])
                {
                    var (x, y, z) = at.Grown(across, side);
                    var isInner = (at[across] + side) % mesh.Cells[across] != 0;
                    curl.Add(mesh.FirstEdge(along) + mesh.Edges(along).Index(x, y, z), face, isInner
                        ? sign * length * mesh.Axes[along].Widths[at[along]]
                        : 0);
                }
            }
        }

        (Gradient, circulation) = (gradient.Build(), curl.Build());
    }

    public TensorMesh Mesh { get; }

    public GridShape[] Blocks { get; }

    public int FaceCount => Below.Length;

    public int Size => FaceCount + Mesh.CellCount;

    /// <summary>The cell on the lower side of each face.</summary>
    public int[] Below { get; }

    /// <summary>The axis that each face lies across.</summary>
    public byte[] Axes { get; }

    /// <summary>The volume between the centres on the two sides of each face.</summary>
    public double[] Volumes { get; }

    public SparseMatrix Gradient { get; }

    public static GaugeOperators Of(TensorMesh mesh) => Known.GetValue(mesh, _ => new(mesh));

    /// <summary>Aᵀ diag(weights) A.</summary>
    public static SparseMatrix Weighted(SparseMatrix matrix, IEnumerable<double> weights) =>
        (SparseMatrix)matrix.Transpose().Multiply(SparseMatrix.OfDiagonalArray([.. weights]).Multiply(matrix));

    public int First(int block) => block == 0 ? 0 : First(block - 1) + Blocks[block - 1].Count;

    public int Above(int face) => Below[face] + Mesh.Cells.Stride(Axes[face]);

    /// <summary>Completes a complex source on the faces with its part in the cells.</summary>
    public void AddOutflows(double[] source)
    {
        for (var part = 0; part < source.Length; part += Size)
        {
            Gradient.TransposeMultiply(source.AsSpan(part, FaceCount), source.AsSpan(part + FaceCount, Mesh.CellCount));
        }
    }

    /// <summary>curl μ⁻¹ curl, with the arithmetic mean of μ around each edge.</summary>
    public SparseMatrix CurlCurl(AxisValues permeability)
    {
        var masses = Enumerable.Range(0, 3).SelectMany(axis =>
        {
            var block = new double[Mesh.Edges(axis).Count];
            Mesh.EdgeMass(axis, permeability[axis], block);
            return block;
        });
        return Weighted(circulation, masses.Select(mass => 1 / mass));
    }

    /// <summary>curl μ⁻¹ curl − grad μ⁻¹ div.</summary>
    public SparseMatrix Laplacian(AxisValues permeability)
    {
        var outflow = (SparseMatrix)SparseMatrix.OfDiagonalArray(Volumes).Multiply(Gradient).Transpose();
        var sum = (SparseMatrix)CurlCurl(permeability)
            .Add(Weighted(outflow, permeability.Z.Select((mu, cell) => 1 / (mu * Mesh.CellVolume(cell)))));

        // Where μ is uniform the components' couplings cancel.
        double[] diagonal = [.. Enumerable.Range(0, FaceCount).Select(face => sum.At(face, face))];
        sum.Keep((row, column, value) => value * value > 1e-26 * diagonal[row] * diagonal[column]);
        return sum;
    }
}
