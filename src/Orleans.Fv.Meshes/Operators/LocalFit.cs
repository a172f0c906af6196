using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Orleans.Fv.Meshes;

/// <summary>Reads a field at a point of any mesh, by fitting a polynomial to the values of the cells around it.</summary>
internal sealed class LocalFit
{
    // Terms that the values leave open become zero, those of second degree first.
    private const double LinearDamping = 1e-11;
    private const double QuadraticDamping = 1e-7;

    private readonly Mesh mesh;
    private readonly Vector3D point;
    private readonly Frame toLocal;
    private readonly int monomials;
    private readonly HashSet<int> cells;

    /// <param name="mesh">The mesh.</param>
    /// <param name="host">The cell that holds the point.</param>
    /// <param name="point">The point.</param>
    /// <param name="isAlike">Whether the field is smooth from the host to a cell.</param>
    /// <param name="isQuadratic">Whether to fit a polynomial of second degree, or of first.</param>
    public LocalFit(Mesh mesh, int host, Vector3D point, Func<int, bool> isAlike, bool isQuadratic)
    {
        (this.mesh, this.point, monomials, cells) = (mesh, point, isQuadratic ? 10 : 4, [host]);
        toLocal = mesh.Shape(host).Spans(CellShape.Middle).Dual();
        var nodes = mesh.Slots(Location.Nodes);
        for (var ring = 0; ring < (isQuadratic ? 2 : 1); ring++)
        {
            cells.UnionWith([.. Values(nodes).SelectMany(node => nodes.Users[node]).Distinct().Where(isAlike)]);
        }
    }

    /// <summary>The weights that give a scalar field, or a vector field's product with a direction.</summary>
    public Term[] Weights(Location location, Vector3D direction)
    {
        var isVector = location is Location.Edges or Location.Faces;
        var (size, centre, values) = (monomials * (isVector ? 3 : 1), mesh.Fold(point), Values(mesh.Slots(location)));
        var (rows, nearness, normal) = (new double[values.Length][], new double[values.Length], new double[size * size]);
        foreach (var (row, index) in values.Index())
        {
            var (x, y, z) = toLocal.Dot(mesh.CentreOf(location, index) - centre);
            double[] powers = [1, x, y, z, x * x, y * y, z * z, x * y, x * z, y * z];
            var along = location == Location.Edges ? mesh.EdgeTangent(index) : isVector ? mesh.FaceNormal(index) : Vector3D.Unit(0);
            rows[row] = [.. Enumerable.Range(0, size).Select(i => powers[i % monomials] * along[i / monomials])];
            nearness[row] = Math.Pow(0.4 + (x * x) + (y * y) + (z * z), -3);
            for (var i = 0; i < size; i++)
            {
                var line = normal.AsSpan(i * size, size);
                TensorPrimitives.MultiplyAdd(rows[row], nearness[row] * rows[row][i], line, line);
            }
        }

        var wanted = Vector<double>.Build.Dense(size);
        for (var i = 0; i < size; i++)
        {
            normal[i * (size + 1)] += (i % monomials) switch { 0 => 1e-15, < 4 => LinearDamping, _ => QuadraticDamping };
            wanted[i] = i % monomials > 0 ? 0 : isVector ? mesh.Fold(point, direction)[i / monomials] : 1;
        }

        var solved = Matrix<double>.Build.Dense(size, size, normal).LU().Solve(wanted).ToArray();
        return [.. values.Select((index, row) => new Term(index, nearness[row] * TensorPrimitives.Dot<double>(rows[row], solved)))];
    }

    private int[] Values(CellSlots slots) =>
        [.. cells.SelectMany(cell => slots.OfCell(cell).ToArray()).Select(term => term.Index).Distinct()];
}
