using System.Numerics;
using CSparse.Double;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The potential formulation of Haber and Ascher, in its symmetric form. The field is A + Gφ and the current is S times that, where S
/// is the harmonic mean of iωμ₀σ − ω²μ₀ε₀ε. The equations are H A + current = s and Gᵀ current = Gᵀ s, so that div A vanishes.
/// </summary>
internal sealed class GaugedSystem(GaugeOperators grid, Func<SparseMatrix> laplacian, Complex[] admittances, Preconditioner preconditioner)
    : LinearSystem
{
    private readonly Lazy<SparseMatrix> stiffness = new(laplacian);

    /// <summary>S, for each face.</summary>
    public Complex[] Admittances => admittances;

    /// <summary>μ of the stabilising term; null for 1 throughout.</summary>
    public double[]? Permeability { get; init; }

    public override int Length => 2 * grid.Size;

    public override bool IsComplex => true;

    // A leak from the first cell fixes the constant of φ, and carries nothing since the sources balance.
    private double Leak => admittances[0].Magnitude / Math.Pow(grid.Mesh.Axes[0].DualWidths[1], 2);

    private double[][] Scratch => field ??= [new double[grid.FaceCount], new double[grid.FaceCount]];

    public override void Apply(double[] x, double[] product)
    {
        var (faces, size, currents) = (grid.FaceCount, grid.Size, Scratch);
        Workers.For(2, part =>
        {
            x.AsSpan(part * size, faces).CopyTo(currents[part]);
            grid.Gradient.Multiply(1, x.AsSpan((part * size) + faces, size - faces), 1, currents[part]);
        });
        for (var face = 0; face < faces; face++)
        {
            var current = admittances[face] * new Complex(currents[0][face], currents[1][face]);
            (currents[0][face], currents[1][face]) = (current.Real, current.Imaginary);
        }

        Workers.For(2, part =>
        {
            currents[part].CopyTo(product, part * size);
            stiffness.Value.TransposeMultiply(1, x.AsSpan(part * size, faces), 1, product.AsSpan(part * size, faces));
            grid.Gradient.TransposeMultiply(currents[part], product.AsSpan((part * size) + faces, size - faces));
        });
        product[faces] -= Leak * x[size + faces];
        product[size + faces] += Leak * x[faces];
    }

    public override double TermNorm(double[] x) => 12 * Math.Sqrt(Enumerable.Range(0, grid.FaceCount).Sum(
        face => Math.Pow(double.Hypot(x[face], x[grid.Size + face]) * Math.Cbrt(grid.Volumes[face]), 2)));

    public override IReadOnlyList<SolverOffer> Offers()
    {
        const double SecondsPerCell = 500e-9, BytesPerCell = 4000, TypicalShare = 0.5;
        var (seconds, bytes) = (SecondsPerCell * grid.Mesh.CellCount, (long)(BytesPerCell * grid.Mesh.CellCount));
        ISolver Create() => new Bicgstab(this, Precondition());
        return [new(SolverType.Bicgstab, 10 * seconds, seconds, 40, bytes, Create) { TypicalShare = TypicalShare }];
    }

    private IPreconditioner Precondition() => preconditioner == Preconditioner.Multigrid
        ? new GaugeCorrection(grid, Permeability ?? [.. Enumerable.Repeat(1.0, grid.Mesh.CellCount)], Blocks(preconditioner))
        : Blocks(preconditioner);

    /// <summary>The real diagonal blocks, H + |S| and Gᵀ |S| G.</summary>
    private BlockInverse Blocks(Preconditioner kind)
    {
        var sizes = Array.ConvertAll(admittances, value => value.Magnitude);
        var (ofA, ofPhi) =
            ((SparseMatrix)stiffness.Value.Add(SparseMatrix.OfDiagonalArray(sizes)), GaugeOperators.Weighted(grid.Gradient, sizes));
        ofPhi.Values[0] += Leak;
        return new(kind == Preconditioner.Multigrid
            ? [.. Enumerable.Range(0, 4)
            .Select(block => (grid.Blocks[block].Count, (IPreconditioner)Cycle(block < 3 ? ofA : ofPhi, block)))]
            : [.. new[] { ofA, ofPhi }
            .Select(block => (block.RowCount, (IPreconditioner)new IncompleteFactors(block, kind == Preconditioner.Ilu)))]);
    }

    /// <summary>Multigrid on the seven-point part of a block.</summary>
    private NodalMultigrid Cycle(SparseMatrix matrix, int block)
    {
        var (shape, first) = (grid.Blocks[block], block < 3 ? grid.First(block) : 0);
        var network = new NodalNetwork<double>(shape);
        for (var node = 0; node < shape.Count; node++)
        {
            for (var axis = 0; axis < 3; axis++)
            {
                var hasNext = (node / shape.Stride(axis) % shape[axis]) + 1 < shape[axis];
                network.Edges[axis][node] = hasNext ? -matrix.At(first + node + shape.Stride(axis), first + node) : 0;
            }

            network.Leaks[node] = Math.Max(0, matrix.At(first + node, first + node) - network.Diagonal(node));
        }

        return new NodalMultigrid(network,
            Coarsening.Plan(new([.. grid.Mesh.Axes.Select((axis, a) => new Axis(a == block ? axis.Nodes[1..^1] : axis.Centres))])));
    }

    /// <summary>Applies real inverses to both parts. The last block stands for an imaginary one.</summary>
    private sealed class BlockInverse((int Size, IPreconditioner Inverse)[] blocks) : IPreconditioner
    {
        private readonly double[][] scratch = [.. blocks.SelectMany(block => new[] { new double[block.Size], new double[block.Size] })];

        public long Bytes => blocks.Sum(block => block.Inverse.Bytes + (16L * block.Size));

        public void Apply(double[] residual, double[] correction) => Workers.For(blocks.Length, block =>
        {
            var (first, half, isLast) = (blocks[..block].Sum(earlier => earlier.Size), residual.Length / 2, block == blocks.Length - 1);
            var (source, field) = (scratch[2 * block], scratch[(2 * block) + 1]);
            for (var part = 0; part < 2; part++)
            {
                Array.Copy(residual, first + (part * half), source, 0, source.Length);
                blocks[block].Inverse.Apply(source, field);
                var target = correction.AsSpan(first + ((isLast ? 1 - part : part) * half), field.Length);
                System.Numerics.Tensors.TensorPrimitives.Multiply(field, isLast && part == 0 ? -1 : 1, target);
            }
        });

        public void Dispose() => Array.ForEach(blocks, block => block.Inverse.Dispose());
    }
}
