using System.Runtime.CompilerServices;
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
        var (samples, normal) = (new Sample[values.Length], new double[size * size]);
        for (var row = 0; row < values.Length; row++)
        {
            var index = values[row];
            var (x, y, z) = toLocal.Dot(mesh.CentreOf(location, index) - centre);
            var along = location == Location.Edges ? mesh.EdgeTangent(index) : isVector ? mesh.FaceNormal(index) : Vector3D.Unit(0);
            samples[row] = new(new(x, y, z), along, Math.Pow(0.4 + (x * x) + (y * y) + (z * z), -3));
            AddSquare(samples[row], normal, size);
        }

        var wanted = Vector<double>.Build.Dense(size);
        for (var i = 0; i < size; i++)
        {
            normal[i * (size + 1)] += (i % monomials) switch { 0 => 1e-15, < 4 => LinearDamping, _ => QuadraticDamping };
            wanted[i] = i % monomials > 0 ? 0 : isVector ? mesh.Fold(point, direction)[i / monomials] : 1;
        }

        var solved = Matrix<double>.Build.Dense(size, size, normal).LU().Solve(wanted).ToArray();
        var (terms, basis) = (new Term[values.Length], new double[size]);
        for (var row = 0; row < values.Length; row++)
        {
            WriteBasis(samples[row], basis);
            var sum = 0.0;
            for (var i = 0; i < size; i++)
            {
                sum += basis[i] * solved[i];
            }

            terms[row] = new(values[row], samples[row].Nearness * sum);
        }

        return terms;
    }

    /// <summary>What each term of the polynomial adds to a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteBasis(Sample sample, Span<double> basis)
    {
        var (x, y, z) = sample.Offset;
        ReadOnlySpan<double> powers = [1, x, y, z, x * x, y * y, z * z, x * y, x * z, y * z];
        for (var axis = 0; axis * monomials < basis.Length; axis++)
        {
            for (var i = 0; i < monomials; i++)
            {
                basis[(axis * monomials) + i] = powers[i] * sample.Direction[axis];
            }
        }
    }

    /// <summary>Adds a value's part of the normal equations. One that lies along an axis has a ninth of the entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSquare(Sample sample, double[] normal, int size)
    {
        Span<double> basis = stackalloc double[size];
        WriteBasis(sample, basis);
        for (var i = 0; i < size; i++)
        {
            var factor = sample.Nearness * basis[i];
            for (var first = 0; first < size && factor != 0; first += monomials)
            {
                for (var j = first; j < first + monomials && basis[first] != 0; j++)
                {
                    normal[(i * size) + j] += factor * basis[j];
                }
            }
        }
    }

    private int[] Values(CellSlots slots)
    {
        var (seen, values) = (new HashSet<int>(), new List<int>());
        foreach (var cell in cells)
        {
            foreach (var term in slots.OfCell(cell))
            {
                if (seen.Add(term.Index))
                {
                    values.Add(term.Index);
                }
            }
        }

        return [.. values];
    }

    /// <summary>A value's offset from the point in the host's coordinates, its direction, and its weight in the fit.</summary>
    private readonly record struct Sample(Vector3D Offset, Vector3D Direction, double Nearness);
}
