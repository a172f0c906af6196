using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>How closely an inversion solves a sounding, given the errors of its data.</summary>
/// <remarks>
/// A sounding's receiver lies beside its source, so the error of a reading falls almost as the square of the residual. The readings are
/// watched all the same, since over resistive ground the earth's whole answer is a small residual.
/// </remarks>
internal static class SoundingPrecision
{
    // While the residual falls tenfold, a reading may change by this part of its error. A tenth of that change is left in it.
    private const double ChangeOfNoise = 0.3, LargestChange = 0.02, ResidualOfChange = 0.5;

    // Rows only steer. Their fields may err so many times more, and they may lose this part of their sum.
    private const double LooserForRows = 5, Negligible = 2e-3;

    /// <param name="noise">The least relative error of its data.</param>
    /// <param name="tolerance">The modelling error that the job allows, if it names one.</param>
    public static Precision For(double noise, double? tolerance)
    {
        var change = Math.Min(ChangeOfNoise * noise, Math.Min(LargestChange, tolerance ?? LargestChange));
        if (!(change > Tolerance.Data.Change))
        {
            return Precision.Usual with { Negligible = Negligible };
        }

        var fields = new Tolerance(ResidualOfChange * change, change);
        return Precision.Usual with
        {
            Fields = fields,
            Rows = new(LooserForRows * fields.Residual, LooserForRows * fields.Change),
            Negligible = Negligible,
        };
    }
}
