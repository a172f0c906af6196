using System.Runtime.CompilerServices;
using CSparse.Double;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The LDLᵀ factors of an edge system. Where ωμσh² is near round-off, as in air at low frequency, the curl-curl term swamps
/// the only term that fixes gradient fields. There the factored matrix has its conductivity raised, and the gradient part
/// of the solution comes from the nodal system Gᵀ M G instead, which holds no curl.
/// </summary>
internal sealed class FactoredEdgeSystem : IFactoredInverse
{
    // The least ratio of mass to stiffness on the diagonal that the factorisation resolves to a few digits.
    private const double LeastMass = 1e-11;

    private static readonly ConditionalWeakTable<TensorMesh, SymbolicAnalysis> Analyses = [];

    private readonly int[] inner;
    private readonly LdlFactorization factors;
    private readonly GradientCorrection? gradients;

    private FactoredEdgeSystem(EdgeSystem system)
    {
        var mesh = system.Mesh;
        var marks = Enumerable.Repeat(1.0, system.Length).ToArray();
        system.ClearSurface(marks);
        inner = [.. Enumerable.Range(0, mesh.EdgeCount).Where(edge => marks[edge] != 0)];

        var selection = Selection(mesh.EdgeCount, inner);
        var matrix = (SparseMatrix)selection.Transpose().Multiply(system.Stiffness().Multiply(selection));
        double[] imaginaryMass = [.. system.Stencil.ImaginaryMass.SelectMany(block => block)];
        double[]? realMass = system.Stencil.RealMass is { } blocks ? [.. blocks.SelectMany(block => block)] : null;
        var (real, imaginary, raised) = (matrix.Values[..matrix.NonZerosCount], new double[matrix.NonZerosCount], false);
        for (var column = 0; column < inner.Length; column++)
        {
            var diagonal = Array.IndexOf(matrix.RowIndices, column, matrix.ColumnPointers[column]);
            imaginary[diagonal] = Math.Max(imaginaryMass[inner[column]], LeastMass * real[diagonal]);
            raised |= imaginary[diagonal] > imaginaryMass[inner[column]];
            real[diagonal] += realMass?[inner[column]] ?? 0;
        }

        factors = LdlFactorization.Create(Analyses.GetValue(mesh, _ => Analyse(matrix, inner.Select(mesh.EdgeCentre))), real, imaginary);
        gradients = raised ? new(mesh, realMass, imaginaryMass) : null;
    }

    public long Bytes => factors.Bytes + (gradients?.Bytes ?? 0);

    public static SolverOffer Offer(EdgeSystem system)
    {
        const double MultiplyAddsPerSecond = 9e9, AssemblySecondsPerEdge = 4e-6, SolveSecondsPerEntry = 0.5e-9, AssemblyBytesPerEdge = 900;
        const int Block = 16;
        var edges = DissectionCost.Of(system.Mesh.Cells, 2);
        var setup = (edges.MultiplyAdds / MultiplyAddsPerSecond) + (system.Mesh.EdgeCount * AssemblySecondsPerEdge);

        // The edges in the surface are no unknowns.
        var inner = DissectionCost.Of(new(system.Mesh.Cells.X - 1, system.Mesh.Cells.Y - 1, system.Mesh.Cells.Z - 1), 2);
        var bytes = (16 * inner.Entries) + (system.Mesh.EdgeCount * AssemblyBytesPerEdge);
        return new(SolverType.Direct, setup, edges.Entries * SolveSecondsPerEntry, 1, (long)bytes, Create) { BlockSize = Block };

        ISolver Create() => new DirectSolver(system, new FactoredEdgeSystem(system));
    }

    public void Correct(IReadOnlyList<Attempt> attempts, IReadOnlyList<double[]> residuals)
    {
        gradients?.Correct(attempts, residuals);
        using var block = new NativeBuffer<double>(2L * inner.Length * attempts.Count);
        Span<double> Part(int index) => block.Slice((long)index * inner.Length, inner.Length);
        Workers.For(2 * attempts.Count, index =>
        {
            var packed = Part(index);
            var residual = residuals[index / 2].AsSpan(index % 2 * (residuals[0].Length / 2));
            for (var i = 0; i < inner.Length; i++)
            {
                packed[i] = residual[inner[i]];
            }
        });
        factors.Solve(block.Span, attempts.Count);
        Workers.For(2 * attempts.Count, index =>
        {
            var packed = Part(index);
            var solution = attempts[index / 2].Solution.AsSpan(index % 2 * (residuals[0].Length / 2));
            for (var i = 0; i < inner.Length; i++)
            {
                solution[inner[i]] += packed[i];
            }
        });
        gradients?.Correct(attempts, residuals);
    }

    public void Dispose()
    {
        factors.Dispose();
        gradients?.Dispose();
    }

    private static SparseMatrix Selection(int count, int[] chosen) => new(
        count, chosen.Length, [.. chosen.Select(_ => 1.0)], chosen, [.. Enumerable.Range(0, chosen.Length + 1)]);

    private static SymbolicAnalysis Analyse(SparseMatrix matrix, IEnumerable<Vector3D> positions) => SymbolicAnalysis.Create(
        matrix.ColumnCount, matrix.ColumnPointers, matrix.RowIndices, [.. positions.SelectMany(at => new[] { at.X, at.Y, at.Z })]);

    /// <summary>Restores the conservation of charge, Gᵀ (b − M x) = 0, by adding a gradient to x.</summary>
    private sealed class GradientCorrection : IDisposable
    {
        private static readonly ConditionalWeakTable<TensorMesh, SymbolicAnalysis> NodalAnalyses = [];

        private readonly SparseMatrix gradient;
        private readonly double[]? realMass;
        private readonly double[] imaginaryMass;
        private readonly LdlFactorization factors;

        public GradientCorrection(TensorMesh mesh, double[]? realMass, double[] imaginaryMass)
        {
            (this.realMass, this.imaginaryMass) = (realMass, imaginaryMass);
            int[] nodes = [.. Enumerable.Range(0, mesh.NodeCount).Where(node =>
                mesh.Nodes.Position(node) is var (i, j, k) && i % mesh.Cells.X != 0 && j % mesh.Cells.Y != 0 && k % mesh.Cells.Z != 0)];
            gradient = (SparseMatrix)mesh.NodalGradient.Multiply(Selection(mesh.NodeCount, nodes));
            SparseMatrix Laplacian(double[] mass) =>
                (SparseMatrix)gradient.Transpose().Multiply(SparseMatrix.OfDiagonalArray(mass).Multiply(gradient));

            // The system is divided by i, which makes it real unless there are displacement currents.
            var real = Laplacian(imaginaryMass);
            var imaginary = realMass is null ? null : Laplacian(Array.ConvertAll(realMass, mass => -mass));
            var analysis = NodalAnalyses.GetValue(mesh, _ => Analyse(real, nodes.Select(mesh.NodePosition)));
            factors = LdlFactorization.Create(analysis, real.Values[..real.NonZerosCount], imaginary?.Values[..real.NonZerosCount]);
        }

        public long Bytes => factors.Bytes;

        public void Correct(IReadOnlyList<Attempt> attempts, IReadOnlyList<double[]> residuals)
        {
            var (edges, nodes) = (gradient.RowCount, gradient.ColumnCount);
            var potentials = new double[2 * nodes * attempts.Count];
            Workers.For(attempts.Count, index =>
            {
                var currents = (double[])attempts[index].Source.Clone();
                SubtractMassTimes(attempts[index].Solution, currents);
                gradient.TransposeMultiply(currents.AsSpan(edges), potentials.AsSpan(2 * index * nodes, nodes));
                gradient.TransposeMultiply(-1, currents.AsSpan(0, edges), 0, potentials.AsSpan(((2 * index) + 1) * nodes, nodes));
            });
            factors.Solve(potentials, realMass is null ? 2 * attempts.Count : attempts.Count);
            Workers.For(attempts.Count, index =>
            {
                var field = new double[2 * edges];
                gradient.Multiply(potentials.AsSpan(2 * index * nodes, nodes), field.AsSpan(0, edges));
                gradient.Multiply(potentials.AsSpan(((2 * index) + 1) * nodes, nodes), field.AsSpan(edges));
                Vectors.AddScaled(attempts[index].Solution, 1, field, isComplex: false);
                SubtractMassTimes(field, residuals[index]);
            });
        }

        public void Dispose() => factors.Dispose();

        private void SubtractMassTimes(double[] field, double[] from)
        {
            var edges = imaginaryMass.Length;
            for (var edge = 0; edge < edges; edge++)
            {
                var (re, im) = (realMass?[edge] ?? 0, imaginaryMass[edge]);
                from[edge] -= (re * field[edge]) - (im * field[edges + edge]);
                from[edges + edge] -= (re * field[edges + edge]) + (im * field[edge]);
            }
        }
    }
}
