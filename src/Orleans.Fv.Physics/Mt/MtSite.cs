using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The five channels of a station in one frame: Ex, Ey, Hz, and then Hx and Hy. E is read below an interface and H above it,
/// where each is smooth.
/// </summary>
internal sealed class MtSite
{
    public const int Outputs = 3;

    private readonly Complex[] gains;

    public MtSite(ISensorPlacement below, ISensorPlacement above, Vector3D at, double azimuth, double frequency)
    {
        var (sin, cos) = double.SinCosPi(azimuth / 180);
        Vector3D x = new(sin, cos, 0), y = new(cos, -sin, 0);
        Sensors =
            [below.ElectricField(at, x), below.ElectricField(at, y), above.Curl(at, new(0, 0, -1)), above.Curl(at, x), above.Curl(at, y)];
        Complex Magnetic(int axis) => new(0, above.Reluctivity(at).Diagonal(axis) / (2 * Math.PI * frequency * EdgeCoefficients.Mu0));
        gains = [1, 1, Magnetic(2), Magnetic(1), Magnetic(0)];
    }

    public SparseVector[] Sensors { get; }

    /// <summary>The transfer functions, from the fields of two polarisations.</summary>
    public Response Read(double[][] fields)
    {
        Complex Channel(int channel, int polarisation) => gains[channel] * Sensors[channel].DotComplex(fields[polarisation]);
        var (xx, xy, yx, yy) = (Channel(3, 0), Channel(3, 1), Channel(4, 0), Channel(4, 1));
        var determinant = (xx * yy) - (xy * yx);
        Complex[,] inverse = { { yy / determinant, -xy / determinant }, { -yx / determinant, xx / determinant } };
        return new(this, inverse, [.. Enumerable.Range(0, 2 * Outputs).Select(
            component =>
                (Channel(component / 2, 0) * inverse[0, component % 2]) + (Channel(component / 2, 1) * inverse[1, component % 2]))]);
    }

    /// <summary>
    /// A site's values in one model, by <see cref="MtComponent"/>. The value in row i and column j changes by the sum over the
    /// polarisations p of (δ output i − row i × δH) × Inverse[p, j].
    /// </summary>
    internal sealed record Response(MtSite Site, Complex[,] Inverse, Complex[] Values)
    {
        public Complex Change(int output, double[] change) =>
            Terms(output).Aggregate(Complex.Zero, (sum, term) => sum + (term.Factor * term.Sensor.DotComplex(change)));

        /// <summary>The transpose of <see cref="Change"/>.</summary>
        public void AddSource(int output, Complex weight, double[] source) =>
            Array.ForEach(Terms(output), term => term.Sensor.AddToComplex(source, weight * term.Factor));

        private (SparseVector Sensor, Complex Factor)[] Terms(int output) =>
        [
            (Site.Sensors[output], Site.gains[output]),
            (Site.Sensors[3], -Values[2 * output] * Site.gains[3]),
            (Site.Sensors[4], -Values[(2 * output) + 1] * Site.gains[4]),
        ];
    }
}
