using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>How closely an inversion solves a sounding, given the errors of its data.</summary>
/// <remarks>
/// A sounding's receiver lies beside its source, so the error of a reading falls almost as the square of the residual. The readings are
/// watched all the same, since over resistive ground the earth's whole answer is a small residual.
/// </remarks>
internal static class SoundingPrecision
{
    // While the residual falls tenfold, a reading may change by this part of its error. About a fortieth of that change is left in it.
    private const double ChangeOfNoise = 0.6, LargestChange = 0.04, ResidualOfChange = 0.3;

    // Rows only steer. Their fields may have so many times the residual and the change, and they may lose this part of their sum.
    private const double ResidualForRows = 5, ChangeForRows = 12, Negligible = 2e-3;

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
            Rows = new(ResidualForRows * fields.Residual, ChangeForRows * fields.Change),
            Negligible = Negligible,
        };
    }
}
