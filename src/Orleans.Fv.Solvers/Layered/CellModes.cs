using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The solutions of K φ = λ M φ with φᵀ M φ = 1 for cell-centred values on an axis, where uᵀ M u ≈ ∫ w u²
/// and uᵀ K u ≈ ∫ w u′², with nothing imposed at the ends.
/// </summary>
internal sealed class CellModes
{
    private const int LinesPerTask = 512;

    private readonly double[] vectors;

    public CellModes(Axis axis, Func<double, double> weight)
    {
        var count = axis.Count;
        double[] scale = [.. axis.Widths.Zip(axis.Centres, (width, centre) => 1 / Math.Sqrt(width * weight(centre)))];
        var stiffness = Matrix<double>.Build.Dense(count, count);
        for (var i = 1; i < count; i++)
        {
            var coupling = weight(axis.Nodes[i]) / axis.DualWidths[i];
            stiffness[i - 1, i - 1] += coupling * scale[i - 1] * scale[i - 1];
            stiffness[i, i] += coupling * scale[i] * scale[i];
            stiffness[i - 1, i] = stiffness[i, i - 1] = -coupling * scale[i - 1] * scale[i];
        }

        var modes = stiffness.Evd(Symmetricity.Symmetric);
        Eigenvalues = [.. modes.EigenValues.Select(value => Math.Max(value.Real, 0))];
        vectors = modes.EigenVectors.MapIndexed((cell, _, value) => scale[cell] * value).ToRowMajorArray();
    }

    public double[] Eigenvalues { get; }

    /// <summary>Solves (K + shift × M) u = values in place on the product of three axes. Without a shift, u has the mean zero.</summary>
    public static void Solve(CellModes[] axes, double shift, double[] values, double[] scratch)
    {
        Transform(axes, toModes: true, values, scratch);
        var index = 0;
        foreach (var z in axes[2].Eigenvalues)
        {
            foreach (var y in axes[1].Eigenvalues)
            {
                foreach (var x in axes[0].Eigenvalues)
                {
                    scratch[index++] /= x + y + z + shift;
                }
            }
        }

        scratch[0] = shift == 0 ? 0 : scratch[0];
        Transform(axes, toModes: false, scratch, values);
    }

    private static void Transform(CellModes[] axes, bool toModes, double[] source, double[] target)
    {
        axes[0].Transform(toModes, source, target);
        axes[1].Transform(toModes, target, source);
        axes[2].Transform(toModes, source, target);
    }

    /// <summary>
    /// Applies Φᵀ (to modes) or Φ along the fastest index of an array and makes that index the slowest,
    /// so that a pass for each axis restores the order.
    /// </summary>
    private unsafe void Transform(bool toModes, double[] source, double[] target)
    {
        var count = Eigenvalues.Length;
        var lines = source.Length / count;
        Workers.ForChunks(lines, LinesPerTask, (start, length) =>
        {
            fixed (double* basis = vectors, from = source, to = target)
            {
                var matrix = new MatrixView<double>(basis, count, count, count);
                var input = new MatrixView<double>(from + (start * count), length, count, count);
                Dense.Multiply(1.0, toModes ? matrix.Transposed : matrix, input.Transposed, 0.0, new(to + start, count, length, lines));
            }
        });
    }
}
