using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>The source −iωμ₀ M(σ δp) u on Yee's grid, where each edge takes a quarter of the four cells around it.</summary>
/// <param name="mesh">The mesh.</param>
/// <param name="conductivity">σ, with zero in the cells that cannot change.</param>
/// <param name="frequency">In Hz.</param>
/// <param name="components">2 if a second block of p changes the vertical conductivity.</param>
internal sealed class YeeSensitivity(TensorMesh mesh, AxisValues conductivity, double frequency, int components) : ISensitivity
{
    private readonly double induction = MaxwellScheme.Induction(frequency);
    private readonly double[] widthsX = [.. mesh.Axes[0].Widths];

    public Action<double[], double[]> Scattering(double[] step)
    {
        var (mass, cells) = (new double[mesh.EdgeCount], new double[mesh.CellCount]);
        for (var axis = 0; axis < 3; axis++)
        {
            var block = new double[mesh.Edges(axis).Count];
            TensorPrimitives.Multiply<double>(conductivity[axis], step.AsSpan(Block(axis), cells.Length), cells);
            mesh.EdgeMass(axis, cells, block);
            TensorPrimitives.Multiply(block, induction, mass.AsSpan(mesh.FirstEdge(axis)));
        }

        return (field, source) =>
        {
            TensorPrimitives.Multiply(mass, field.AsSpan(mass.Length), source);
            TensorPrimitives.Multiply(mass, field.AsSpan(0, mass.Length), source.AsSpan(mass.Length));
            TensorPrimitives.Negate(source.AsSpan(mass.Length), source.AsSpan(mass.Length));
        };
    }

    public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
    {
        var factor = gain * new Complex(0, -induction / 4);
        Workers.For(mesh.Cells.Z, k =>
        {
            for (var axis = 0; axis < 3; axis++)
            {
                for (var j = 0; j < mesh.Cells.Y; j++)
                {
                    AddRow(adjoint, field, factor * mesh.Axes[1].Widths[j] * mesh.Axes[2].Widths[k], (axis, j, k), real, imaginary);
                }
            }
        });
    }

    private int Block(int axis) => axis == 2 ? (components - 1) * mesh.CellCount : 0;

    /// <summary>One row of cells takes the products on its four rows of edges along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(double[] adjoint, double[] field, Complex factor, (int Axis, int J, int K) row, double[] real, double[]? imaginary)
    {
        var (edges, half, count, lanes) = (mesh.Edges(row.Axis), field.Length / 2, mesh.Cells.X, Vector<double>.Count);
        var (edge, cell) = (mesh.FirstEdge(row.Axis) + edges.Index(0, row.J, row.K), mesh.Cells.Index(0, row.J, row.K));
        var (one, other, sigma) = (edges.Stride((row.Axis + 1) % 3), edges.Stride((row.Axis + 2) % 3), conductivity[row.Axis]);
        ReadOnlySpan<int> corners = [edge, edge + one, edge + other, edge + one + other];
        var (i, target) = (0, Block(row.Axis) + cell);
        for (; i + lanes <= count; i += lanes)
        {
            Vector<double> re = default, im = default;
            foreach (var corner in corners)
            {
                Vector<double> ar = new(adjoint, corner + i), ai = new(adjoint, half + corner + i);
                Vector<double> ur = new(field, corner + i), ui = new(field, half + corner + i);
                (re, im) = (re + (ar * ur) - (ai * ui), im + (ar * ui) + (ai * ur));
            }

            var weight = new Vector<double>(widthsX, i) * new Vector<double>(sigma, cell + i);
            (new Vector<double>(real, target + i) + (weight * ((factor.Real * re) - (factor.Imaginary * im)))).CopyTo(real, target + i);
            if (imaginary is not null)
            {
                var added = weight * ((factor.Real * im) + (factor.Imaginary * re));
                (new Vector<double>(imaginary, target + i) + added).CopyTo(imaginary, target + i);
            }
        }

        for (; i < count; i++)
        {
            var sum = Complex.Zero;
            foreach (var corner in corners)
            {
                var at = corner + i;
                sum += new Complex(adjoint[at], adjoint[half + at]) * new Complex(field[at], field[half + at]);
            }

            sum *= widthsX[i] * sigma[cell + i] * factor;
            real[target + i] += sum.Real;
            imaginary?[target + i] += sum.Imaginary;
        }
    }
}
