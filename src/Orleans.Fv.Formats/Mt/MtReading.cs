using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>One magnetotelluric value as a file gives it, in ohms and with exp(+iωt).</summary>
/// <param name="Station">Its station's name.</param>
/// <param name="At">East, north and elevation.</param>
/// <param name="Frequency">In Hz.</param>
/// <param name="Component">What it is.</param>
/// <param name="Value">NaN where there is none.</param>
/// <param name="Std">NaN where there is none.</param>
internal sealed record MtReading(string Station, Vector3D At, double Frequency, MtComponent Component, Complex Value, double Std)
{
    /// <summary>One mV/km/nT in ohms.</summary>
    public const double FieldUnit = 4e-4 * Math.PI;

    public double Azimuth { get; init; }

    /// <summary>Where a tipper's horizontal field is measured, if not at its station.</summary>
    public Vector3D? BaseStation { get; init; }

    /// <summary>Whether its elevation counts from the ground.</summary>
    public bool IsRelativeToGround { get; init; }

    /// <summary>Its line, or 0 among several files.</summary>
    public int Line { get; init; }

    /// <summary>Its values under further columns.</summary>
    public string[] Extra { get; init; } = [];

    public bool IsTipper => Component >= MtComponent.Tzx;

    /// <summary>
    /// Turns each whole tensor or tipper to north, with independent errors. A part of one cannot be turned; it keeps its azimuth,
    /// and is modelled in that frame.
    /// </summary>
    public static List<MtReading> ToNorth(List<MtReading> readings)
    {
        var wholes = readings.Where(reading => reading.Azimuth != 0).ToLookup(reading => reading.Tensor);
        return readings.ConvertAll(reading =>
        {
            var parts = wholes[reading.Tensor].ToArray();
            if (parts.Length != (reading.IsTipper ? 2 : 4) || parts.DistinctBy(part => part.Component).Count() != parts.Length)
            {
                return reading;
            }

            var (sin, cos) = double.SinCosPi(reading.Azimuth / 180);
            double Turn(int measured, int north) => measured == north ? cos : measured == 0 ? sin : -sin;
            double Weight(MtReading part) => Turn((int)part.Component % 2, (int)reading.Component % 2) *
                (reading.IsTipper ? 1 : Turn((int)part.Component / 2, (int)reading.Component / 2));
            return reading with
            {
                Value = parts.Aggregate(Complex.Zero, (sum, part) => sum + (Weight(part) * part.Value)),
                Std = Math.Sqrt(parts.Where(part => Weight(part) != 0).Sum(part => Math.Pow(Weight(part) * part.Std, 2))),
                Azimuth = 0,
            };
        });
    }

    private (string, double, double, bool) Tensor => (Station, Frequency, Azimuth, IsTipper);
}
