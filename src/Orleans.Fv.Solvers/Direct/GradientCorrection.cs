using System.Runtime.CompilerServices;
using CSparse.Double;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Restores the conservation of charge, Gᵀ (b − M x) = 0, by adding a gradient to x.</summary>
internal sealed class GradientCorrection : IDisposable
{
    private static readonly ConditionalWeakTable<Mesh, SymbolicAnalysis> NodalAnalyses = [];

    private readonly SparseMatrix gradient;
    private readonly SparseMatrix? realMass;
    private readonly SparseMatrix imaginaryMass;
    private readonly LdlFactorization factors;

    public GradientCorrection(Mesh mesh, SparseMatrix? realMass, SparseMatrix imaginaryMass)
    {
        (this.realMass, this.imaginaryMass) = (realMass, imaginaryMass);
        int[] nodes = [.. mesh is TensorMesh { Cells: var cells } tensor
            ? Enumerable.Range(0, mesh.NodeCount)
            .Where(node => tensor.Nodes.Position(node) is var (i, j, k) && i % cells.X != 0 && j % cells.Y != 0 && k % cells.Z != 0)
            : mesh.OnSurface(Location.Nodes).Index().Where(node => !node.Item).Select(node => node.Index)];
        gradient = (SparseMatrix)mesh.NodalGradient.Multiply(FactoredEdgeSystem.Selection(mesh.NodeCount, nodes));
        SparseMatrix Laplacian(SparseMatrix mass) => (SparseMatrix)gradient.Transpose().Multiply(mass.Multiply(gradient));

        // The system is divided by i, which makes it real unless there are displacement currents.
        var real = Laplacian(imaginaryMass);
        var imaginary = realMass is null ? null : Array.ConvertAll(Laplacian(realMass).Values[..real.NonZerosCount], value => -value);
        var analysis =
            NodalAnalyses.GetValue(mesh, _ => FactoredEdgeSystem.Analyse(real, nodes.Select((mesh.Straightened() ?? mesh).NodePosition)));
        factors = LdlFactorization.Create(analysis, real.Values[..real.NonZerosCount], imaginary);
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
        var edges = imaginaryMass.RowCount;
        imaginaryMass.Multiply(1, field.AsSpan(edges), 1, from.AsSpan(0, edges));
        imaginaryMass.Multiply(-1, field.AsSpan(0, edges), 1, from.AsSpan(edges));
        realMass?.Multiply(-1, field.AsSpan(0, edges), 1, from.AsSpan(0, edges));
        realMass?.Multiply(-1, field.AsSpan(edges), 1, from.AsSpan(edges));
    }
}
