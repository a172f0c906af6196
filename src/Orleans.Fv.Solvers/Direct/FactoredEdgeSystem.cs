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
        gradients = raised ? new(mesh, realMass is null ? null : Diagonal(realMass), Diagonal(imaginaryMass)) : null;

        static SparseMatrix Diagonal(double[] values) => (SparseMatrix)SparseMatrix.OfDiagonalArray(values);
    }

    /// <summary>The factors of an assembled system, whose imaginary part is its conduction.</summary>
    public FactoredEdgeSystem(Mesh mesh, CellAssembly assembly, double[] real, double[] conduction, double[]? displacement)
    {
        inner = [.. Enumerable.Range(0, assembly.Size)];
        var (imaginary, raised) = ((double[])conduction.Clone(), false);
        foreach (var diagonal in inner.Select(assembly.Diagonal).Where(at => conduction[at] > 0 && conduction[at] < LeastMass * real[at]))
        {
            (imaginary[diagonal], raised) = (LeastMass * real[diagonal], true);
        }

        factors = LdlFactorization.Create(assembly.Analysis, real, imaginary);
        gradients = raised ? new(mesh, displacement is null ? null : assembly.Matrix(displacement), assembly.Matrix(conduction)) : null;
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

    public static SparseMatrix Selection(int count, int[] chosen) => new(
        count, chosen.Length, [.. chosen.Select(_ => 1.0)], chosen, [.. Enumerable.Range(0, chosen.Length + 1)]);

    public static SymbolicAnalysis Analyse(SparseMatrix matrix, IEnumerable<Vector3D> positions) => SymbolicAnalysis.Create(
        matrix.ColumnCount, matrix.ColumnPointers, matrix.RowIndices, [.. positions.SelectMany(at => new[] { at.X, at.Y, at.Z })]);
}
