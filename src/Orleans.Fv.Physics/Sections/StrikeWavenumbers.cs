using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A wavenumber along the strike, with its weight in the potential on the line.</summary>
internal readonly record struct Wavenumber(double Value, double Weight);

/// <summary>
/// A point source in a section has the potential (1/π) ∫ u dk, where −∇·σ∇u + k²σ u = δ. In uniform ground u = K₀(kr) / 2πσ, so a few
/// wavenumbers serve if Σ 2w K₀(kr) = 1/r at all distances, those of the source's images among them.
/// </summary>
internal static class StrikeWavenumbers
{
    // The least and the greatest of k r. A potential needs lower wavenumbers than a difference of two does.
    private const double LeastForDipoles = 0.7, LeastForPoles = 0.2, Greatest = 4;

    private const int DistancesForEach = 4;

    /// <param name="distances">Those at which the sum is to hold.</param>
    /// <param name="step">The most that ln k grows by. The error is 2e-3 at 1, 5e-4 at 0.85 and 1e-4 at 0.7.</param>
    /// <param name="hasPoles">Whether the potential itself is measured, and not only its slope.</param>
    public static Wavenumber[] Fit(Interval distances, double step, bool hasPoles)
    {
        var (least, greatest) = ((hasPoles ? LeastForPoles : LeastForDipoles) / distances.Max, Greatest / distances.Min);
        var values = Spaced(least, greatest, 1 + (int)Math.Ceiling(Math.Log(greatest / least) / step));
        var samples = Spaced(distances.Min, distances.Max, DistancesForEach * values.Length);

        // The unknowns are 2w/k, which are all of one size.
        double[][] slopes = [.. samples.Select(r => Array.ConvertAll(values, k => k * r * k * r * SpecialFunctions.BesselK1(k * r)))];
        double[][] potentials = [.. samples.Select(r => Array.ConvertAll(values, k => k * r * SpecialFunctions.BesselK0(k * r)))];
        var conditions = Matrix<double>.Build.DenseOfRowArrays(hasPoles ? [.. slopes, .. potentials] : slopes);
        var weights = conditions.QR().Solve(Vector<double>.Build.Dense(conditions.RowCount, 1));
        return [.. values.Select((k, index) => new Wavenumber(k, k * weights[index] / 2))];
    }

    private static double[] Spaced(double first, double last, int count) =>
        [.. Enumerable.Range(0, count).Select(index => first * Math.Pow(last / first, index / (count - 1.0)))];
}
