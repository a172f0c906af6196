using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>What a figure shows of a datum.</summary>
/// <param name="Scale">Its axis.</param>
/// <param name="Of">Its value for a row's observation or prediction.</param>
/// <param name="ErrorOf">The standard deviation of that of the observation.</param>
internal sealed record PlottedValue(Scale Scale, Func<DataRow, Complex, double> Of, Func<DataRow, double> ErrorOf)
{
    /// <summary>Whether it is in degrees, and wraps around.</summary>
    public bool IsAngle { get; init; }

    public static PlottedValue Phase { get; } = new(
        "Phase (degrees)", (_, value) => value == 0 ? double.NaN : double.RadiansToDegrees(value.Phase), PhaseError)
    {
        IsAngle = true,
    };

    public static PlottedValue Real(Scale scale) => new(scale, (_, value) => value.Real, row => row.Deviation);

    public static PlottedValue Imaginary(Scale scale) => new(scale, (_, value) => value.Imaginary, row => row.Deviation);

    /// <summary>Both parts of a datum have the same deviation, so any direction in their plane has it too.</summary>
    public static PlottedValue Size(string title) => new(Scale.Log(title), (_, value) => value.Magnitude, row => row.Deviation);

    /// <summary>Half the angle under which the circle of one deviation is seen from zero. If that lies within it, any phase fits.</summary>
    private static double PhaseError(DataRow row) =>
        row.Deviation / row.Observed!.Value.Magnitude is <= 1 and var part ? double.RadiansToDegrees(Math.Asin(part)) : 180;
}
