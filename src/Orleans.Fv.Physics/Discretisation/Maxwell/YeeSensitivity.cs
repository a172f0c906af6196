using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>The source −iωμ₀ M(σ δp) u on Yee's grid, where each edge takes a quarter of the four cells around it.</summary>
/// <param name="mesh">The mesh.</param>
/// <param name="derivatives">∂σ/∂p for each block of p.</param>
/// <param name="frequency">In Hz.</param>
internal sealed class YeeSensitivity(TensorMesh mesh, ComplexTensors[] derivatives, double frequency) : ISensitivity
{
    private readonly double induction = MaxwellScheme.Induction(frequency);
    private readonly double[] widthsX = [.. mesh.Axes[0].Widths];

    // For each axis, the blocks that change the conductivity along it.
    private readonly Block[][] blocks = [.. Enumerable.Range(0, 3).Select(axis => derivatives
        .Select((one, block) => new Block(block * mesh.CellCount, one.Real.Diagonal[axis], one.Imaginary?.Diagonal[axis]))
        .Where(block => block.Real.AsSpan().ContainsAnyExcept(0) || block.Imaginary.AsSpan().ContainsAnyExcept(0)).ToArray())];

    private readonly bool isComplex = derivatives[0].Imaginary is not null;

    public Action<double[], double[]> Scattering(double[] step)
    {
        var (mass, imaginary) = (Mass(step, block => block.Real), isComplex ? Mass(step, block => block.Imaginary!) : null);
        return (field, source) =>
        {
            TensorPrimitives.Multiply(mass, field.AsSpan(mass.Length), source);
            TensorPrimitives.Multiply(mass, field.AsSpan(0, mass.Length), source.AsSpan(mass.Length));
            TensorPrimitives.Negate(source.AsSpan(mass.Length), source.AsSpan(mass.Length));
            for (var first = 0; imaginary is not null && first < source.Length; first += mass.Length)
            {
                var target = source.AsSpan(first, mass.Length);
                TensorPrimitives.MultiplyAdd<double>(imaginary, field.AsSpan(first, mass.Length), target, target);
            }
        };
    }

    public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary) =>
        AddProduct(0..3, adjoint, field, gain, real, imaginary);

    /// <summary>The part of the product that lies on the edges along some axes. No others are read.</summary>
    public void AddProduct(Range axes, double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
    {
        var factor = gain * new Complex(0, -induction / 4);
        Workers.For(mesh.Cells.Z, k =>
        {
            for (var axis = axes.Start.Value; axis < axes.End.Value; axis++)
            {
                for (var j = 0; j < mesh.Cells.Y; j++)
                {
                    AddRow(adjoint, field, factor * mesh.Axes[1].Widths[j] * mesh.Axes[2].Widths[k], (axis, j, k), real, imaginary);
                }
            }
        });
    }

    /// <summary>The diagonal of ωμ₀ M(δσ), for the real or the imaginary part of δσ.</summary>
    private double[] Mass(double[] step, Func<Block, double[]> part)
    {
        var (mass, cells) = (new double[mesh.EdgeCount], new double[mesh.CellCount]);
        for (var axis = 0; axis < 3; axis++)
        {
            Array.Clear(cells);
            foreach (var block in blocks[axis])
            {
                TensorPrimitives.MultiplyAdd<double>(part(block), step.AsSpan(block.First, cells.Length), cells, cells);
            }

            var onEdges = new double[mesh.Edges(axis).Count];
            mesh.EdgeMass(axis, cells, onEdges);
            TensorPrimitives.Multiply(onEdges, induction, mass.AsSpan(mesh.FirstEdge(axis)));
        }

        return mass;
    }

    /// <summary>One row of cells takes the products on its four rows of edges along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(double[] adjoint, double[] field, Complex factor, (int Axis, int J, int K) row, double[] real, double[]? imaginary)
    {
        var (edges, half, count, lanes) = (mesh.Edges(row.Axis), field.Length / 2, mesh.Cells.X, Vector<double>.Count);
        var (edge, cell) = (mesh.FirstEdge(row.Axis) + edges.Index(0, row.J, row.K), mesh.Cells.Index(0, row.J, row.K));
        var (one, other) = (edges.Stride((row.Axis + 1) % 3), edges.Stride((row.Axis + 2) % 3));
        ReadOnlySpan<int> corners = [edge, edge + one, edge + other, edge + one + other];
        var i = 0;
        for (; i + lanes <= count; i += lanes)
        {
            Vector<double> re = default, im = default;
            foreach (var corner in corners)
            {
                Vector<double> ar = new(adjoint, corner + i), ai = new(adjoint, half + corner + i);
                Vector<double> ur = new(field, corner + i), ui = new(field, half + corner + i);
                (re, im) = (re + (ar * ur) - (ai * ui), im + (ar * ui) + (ai * ur));
            }

            var width = new Vector<double>(widthsX, i);
            (re, im) = (width * ((factor.Real * re) - (factor.Imaginary * im)), width * ((factor.Real * im) + (factor.Imaginary * re)));
            foreach (var block in blocks[row.Axis])
            {
                var (a, target) = (new Vector<double>(block.Real, cell + i), block.First + cell + i);
                var b = block.Imaginary is null ? default : new Vector<double>(block.Imaginary, cell + i);
                (new Vector<double>(real, target) + (a * re) - (b * im)).CopyTo(real, target);
                if (imaginary is not null)
                {
                    (new Vector<double>(imaginary, target) + (a * im) + (b * re)).CopyTo(imaginary, target);
                }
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

            sum *= widthsX[i] * factor;
            foreach (var block in blocks[row.Axis])
            {
                var product = sum * new Complex(block.Real[cell + i], block.Imaginary?[cell + i] ?? 0);
                real[block.First + cell + i] += product.Real;
                imaginary?[block.First + cell + i] += product.Imaginary;
            }
        }
    }

    /// <summary>Where a block of p begins, and the derivative of the conductivity along one axis by it.</summary>
    private sealed record Block(int First, double[] Real, double[]? Imaginary);
}
