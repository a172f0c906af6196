using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Plane waves on a logically rectangular mesh with whole tensors. The known field g is the one that each column of the starting model's
/// cells would have by itself, under the same H. It gives the boundary values, and the rest solves A u = −A g. So the ground beyond the
/// mesh stays that of the start.
/// </summary>
internal sealed class MappedWaves : IExcitation
{
    // A source this small beside the terms that cancel in it is their rounding, as over level layers.
    private const double Rounding = 1e-13;

    private readonly FullTensorSystem system;
    private readonly CellProperties cells;
    private readonly double frequency;
    private readonly double[][] known;

    public MappedWaves(Mesh mesh, FullTensorSystem system, CellProperties start, double frequency)
    {
        (this.system, cells, this.frequency) = (system, start, frequency);
        known = [new double[system.Length], new double[system.Length]];
        var counts = mesh.Straightened()!.Cells;
        var columns = new Matrix2[counts.Stride(2)][];
        Workers.For(columns.Length, column => columns[column] = SolveColumn(mesh, column, columns.Length));
        Workers.ForChunks(system.Length / 2, 4096, (first, count) =>
        {
            for (var index = first; index < first + count; index++)
            {
                // The mean over the four cells around the edge. Beyond the mesh the nearest one stands in.
                var edge = mesh.BentEdge(index);
                for (var corner = 0; corner < 4; corner++)
                {
                    var (i, j, k) = edge.Start.Grown((edge.Axis + 1) % 3, -(corner & 1)).Grown((edge.Axis + 2) % 3, -(corner >> 1));
                    var cell = counts.Index(Math.Clamp(i, 0, counts.X - 1), Math.Clamp(j, 0, counts.Y - 1), Math.Clamp(k, 0, counts.Z - 1));
                    var (column, level) = (columns[cell % columns.Length], edge.Start.Z);
                    AddAlong(index, 0.25 * edge.Tangent, cell, edge.Axis == 2 ? 0.5 * (column[level] + column[level + 1]) : column[level]);
                }
            }
        });
    }

    public double[] KnownFields => field ??= [.. known[0].Zip(known[1], (one, other) => one + other)];

    public void WriteSource(int source, double[] vector)
    {
        system.Apply(known[source], vector);
        var isRounding = Vectors.Norm(vector) < Rounding * system.TermNorm(known[source]);
        System.Numerics.Tensors.TensorPrimitives.Multiply(vector, isRounding ? 0 : -1, vector.AsSpan());
    }

    public void AddKnownField(int source, double[] field) => Vectors.AddScaled(field, 1, known[source], isComplex: false);

    public void RemoveKnownField(int source, double[] field)
    {
        Vectors.AddScaled(field, -1, known[source], isComplex: false);
        system.ClearSurface(field);
    }

    /// <summary>iωμ₀σ − ω²μ₀ε₀ε, for one entry of a cell's tensors.</summary>
    private Complex Admittivity(int cell, int row, int column)
    {
        double Entry(TensorValues? values) => values?[cell].Times(Vector3D.Unit(column))[row] ?? 0;
        var displacement = 2 * Math.PI * frequency * EdgeCoefficients.Epsilon0 * Entry(cells.Permittivity);
        return MaxwellScheme.Induction(frequency) * new Complex(-displacement, Entry(cells.Conductivity));
    }

    /// <summary>The Ez for each unit of Ex or Ey that leaves no vertical current.</summary>
    private Complex Vertical(int cell, int axis) =>
        cells is { Conductivity.Couplings: null, Permittivity: null } ? 0 : -Admittivity(cell, 2, axis) / Admittivity(cell, 2, 2);

    private void AddAlong(int edge, Vector3D tangent, int cell, Matrix2 horizontal)
    {
        var (byX, byY) = (tangent.X + (tangent.Z * Vertical(cell, 0)), tangent.Y + (tangent.Z * Vertical(cell, 1)));
        for (var wave = 0; wave < 2; wave++)
        {
            var value = (byX * horizontal[0, wave]) + (byY * horizontal[1, wave]);
            known[wave][edge] += value.Real;
            known[wave][(system.Length / 2) + edge] += value.Imaginary;
        }
    }

    /// <summary>
    /// Solves (N e′)′ = Y e for e = (Ex, Ey) on the levels of one column, over a half-space and with N e′ = I at the top. Y is the
    /// admittivity with Ez eliminated, and N the horizontal reluctivity turned by a right angle. A matrix's columns are the two waves.
    /// </summary>
    private Matrix2[] SolveColumn(Mesh mesh, int column, int cellsInALevel)
    {
        var levels = mesh.CellCount / cellsInALevel;
        var (fields, downward, below) = (new Matrix2[levels + 1], new Matrix2[levels], default(Matrix2));
        for (var level = 0; level < levels; level++)
        {
            var cell = column + (level * cellsInALevel);
            Complex Reduced(int i, int j) => Admittivity(cell, i, j) + (Admittivity(cell, i, 2) * Vertical(cell, j));
            var nu = (cells.Permeability?[cell] ?? Material.Air.Permeability).Inverse();
            var y = new Matrix2(Reduced(0, 0), Reduced(0, 1), Reduced(1, 0), Reduced(1, 1));
            var n = new Matrix2(nu.Yy, -nu.Xy, -nu.Xy, nu.Xx);
            if (level == 0)
            {
                below = Complex.Sqrt(Complex.ImaginaryOne) * n * (-Complex.ImaginaryOne * n.Inverse() * y).Sqrt();
            }

            // The twelfth is the blend of CellIntegrals, with which level layers solve the 3D equations exactly.
            var height = mesh.Shape(cell).Spans(CellShape.Middle).Z.Z;
            var (link, shunt) = ((1 / height * n) + (-height / 12 * y), height / 2 * y);
            below += shunt;
            downward[level] = (below + link).Inverse() * link;
            below = (below * downward[level]) + shunt;
        }

        fields[levels] = below.Inverse();
        for (var level = levels - 1; level >= 0; level--)
        {
            fields[level] = downward[level] * fields[level + 1];
        }

        return fields;
    }
}
