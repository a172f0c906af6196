using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The Cole-Cole values that an inversion took from its job. Its model gives the same data again only with them.</summary>
internal static class GivenDispersion
{
    // So slight a change of the conductivities is averaged linearly by the painting of a cell.
    private const double Slight = 1e-3;

    private const int Digits = 7;

    /// <summary>The names of its arrays. Surveys of induced polarisation replace the job's chargeability, and leave none.</summary>
    public static string[] Names(InversionJob job) =>
        !job.Simulation.Earth.IsChargeable() || job.Simulation.Surveys.Any(survey => survey is DcSurvey { IsPolarised: true }) ? [] :
        [
            .. job.Region.FindsChargeability ? Array.Empty<string>() : [CellModel.Chargeability],
            .. job.Simulation.Earth.Dispersions().Any(one => double.IsNaN(one.TimeConstant))
                ? Array.Empty<string>()
                : [CellModel.TimeConstant, CellModel.Exponent],
        ];

    /// <summary>A cell of several materials has the mean of their time constants and exponents. A barren one has none.</summary>
    public static IEnumerable<KeyValuePair<string, double[]>> Arrays(InversionJob job, Mesh mesh)
    {
        var earth = job.Simulation.Earth;
        double[] Painted(Func<ColeCole, double> value) => ModelSpace.LogRatios(earth.Frozen(one => Math.Exp(value(one))), earth, mesh);
        var weights = new Lazy<double[]>(() => Painted(one => Slight * one.Strength));
        IEnumerable<double> Mean(Func<ColeCole, double> value)
        {
            // Rounding spoils the mean of a cell that holds only a sliver of chargeable ground.
            var (least, most) = (earth.Dispersions().Min(value), earth.Dispersions().Max(value));
            return Painted(one => Slight * one.Strength * value(one))
                .Zip(weights.Value, (sum, weight) => weight > 0 ? Math.Clamp(sum / weight, least, most) : double.NaN);
        }

        return Names(job).Select(name => KeyValuePair.Create(name, (name switch
        {
            CellModel.Chargeability => Painted(one => one.Strength).Select(ColeCole.ChargeabilityOf),
            CellModel.TimeConstant => Mean(one => Math.Log(one.TimeConstant)).Select(Math.Exp),
            _ => Mean(one => one.Exponent),
        }).Select(Rounded).ToArray()));
    }

    private static double Rounded(double value) => Numbers.TryParse(Numbers.Format(value, Digits), out var rounded) ? rounded : value;
}
