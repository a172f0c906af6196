using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Follows a block preconditioner with an exact solve for the changes of gauge, (A, φ) += (Gψ, −ψ). They carry no current, so only
/// the stabilising term resists them, and the blocks misjudge them beside a permeable body and at high induction numbers.
/// </summary>
/// <param name="grid">The grid.</param>
/// <param name="permeability">μ of the stabilising term, in each cell.</param>
/// <param name="blocks">The preconditioner that is corrected.</param>
internal sealed class GaugeCorrection(GaugeOperators grid, double[] permeability, IPreconditioner blocks) : IPreconditioner
{
    private readonly CellModes[] laplacian = [.. grid.Mesh.Axes.Select(axis => new CellModes(axis, _ => 1))];
    private readonly double[] masses = [.. permeability.Select((mu, cell) => mu * grid.Mesh.CellVolume(cell))];
    private readonly double[][] cells = [.. Enumerable.Range(0, 4).Select(_ => new double[grid.Mesh.CellCount])];
    private readonly double[][] faces = [new double[grid.FaceCount], new double[grid.FaceCount]];

    public long Bytes => blocks.Bytes + (3L * sizeof(double) * grid.Size);

    public void Apply(double[] residual, double[] correction)
    {
        blocks.Apply(residual, correction);
        Workers.For(2, part => Correct(residual.AsSpan(part * grid.Size, grid.Size), correction.AsSpan(part * grid.Size, grid.Size), part));
    }

    public void Dispose() => blocks.Dispose();

    /// <summary>With L = Gᵀ V G, the system for ψ is L (μV)⁻¹ L. ψ is zero in the first cell, which has the leak.</summary>
    private void Correct(ReadOnlySpan<double> residual, Span<double> correction, int part)
    {
        var (psi, scratch, fluxes, count) = (cells[2 * part], cells[(2 * part) + 1], faces[part], grid.FaceCount);
        residual[count..].CopyTo(psi);
        grid.Gradient.TransposeMultiply(1, residual[..count], -1, psi);
        psi[0] -= TensorPrimitives.Sum<double>(psi);
        CellModes.Solve(laplacian, 0, psi, scratch);
        TensorPrimitives.Subtract<double>(psi, TensorPrimitives.Dot<double>(psi, masses) / TensorPrimitives.Sum<double>(masses), psi);
        TensorPrimitives.Multiply<double>(psi, masses, psi);

        TensorPrimitives.Multiply<double>(correction[..count], grid.Volumes, fluxes);
        grid.Gradient.TransposeMultiply(-1, fluxes, 1, psi);
        CellModes.Solve(laplacian, 0, psi, scratch);
        TensorPrimitives.Subtract<double>(psi, psi[0], psi);
        grid.Gradient.Multiply(1, psi, 1, correction[..count]);
        TensorPrimitives.Subtract<double>(correction[count..], psi, correction[count..]);
    }
}
