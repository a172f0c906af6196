using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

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

    // A part of a tensor that is turned by less than this, as by the convergence of the meridians, counts as not turned.
    private const double NegligibleTurn = 0.1;

    /// <summary>The direction of its x axis, in degrees clockwise from north.</summary>
    public double Azimuth { get; init; }

    /// <summary>What its value is of the component. That of a real one is in the real part.</summary>
    public MtQuantity Quantity { get; init; }

    public SensorSkew Skew { get; init; }

    /// <summary>Where a tipper's horizontal field is measured, if not at its station.</summary>
    public Vector3D? BaseStation { get; init; }

    /// <summary>Whether its elevation counts from the ground.</summary>
    public bool IsRelativeToGround { get; init; }

    /// <summary>Its line, or 0 among several files.</summary>
    public int Line { get; init; }

    /// <summary>Its values under further columns.</summary>
    public string[] Extra { get; init; } = [];

    public bool IsTipper => Component >= MtComponent.Tzx;

    public bool IsImpedance => !IsTipper && !Kind.IsReal;

    public MtKind Kind => new(Component, Quantity);

    /// <summary>0 for Ex, 1 for Ey and 2 for Hz.</summary>
    public int Row => (int)Component / 2;

    /// <summary>0 for Hx and 1 for Hy.</summary>
    public int Column => (int)Component % 2;

    private (string, Vector3D, double, double, SensorSkew, bool, MtQuantity) Tensor =>
        (Station, At, Frequency, Azimuth, Skew, IsTipper, Quantity);

    /// <summary>A phase tensor turns as an impedance does, but only between right-angled frames.</summary>
    private bool CanTurn => Kind.IsReal ? Quantity == MtQuantity.PhaseTensor && Skew == default : Skew.SpansPlane;

    /// <summary>A value for the other sign of the time factor.</summary>
    public static Complex Conjugate(Complex value, MtQuantity quantity) => quantity switch
    {
        MtQuantity.TransferFunction => Complex.Conjugate(value),
        MtQuantity.ApparentResistivity => value,
        _ => 0 - value.Real,
    };

    /// <summary>An impedance from its apparent resistivity and its phase in degrees, with the larger of their errors.</summary>
    public static (Complex Value, double Std) Impedance(double frequency, (double Value, double Std) rho, (double Value, double Std) phase)
    {
        var size = Math.Sqrt(2 * Math.PI * frequency * EdgeCoefficients.Mu0 * rho.Value);
        return (
            Complex.FromPolarCoordinates(size, double.DegreesToRadians(phase.Value)),
            size * double.MaxNumber(rho.Std / (2 * rho.Value), double.DegreesToRadians(phase.Std)));
    }

    /// <summary>Whether phases of zyx, in degrees, were folded into the first quadrant, as many programs do.</summary>
    public static bool AreFolded(IEnumerable<double> phases) => phases.Where(double.IsFinite).Sum(phase => double.CosPi(phase / 180)) > 0;

    /// <summary>
    /// Turns each whole tensor or tipper to north, with independent errors. A part of one cannot be turned; it keeps its azimuth,
    /// and is modelled in that frame.
    /// </summary>
    public static List<MtReading> ToNorth(List<MtReading> readings) =>
        Turn(readings, reading => reading.Azimuth != 0 || reading.Skew != default)
            .ConvertAll(reading => Math.Abs(reading.Azimuth) < NegligibleTurn ? reading with { Azimuth = 0 } : reading);

    /// <summary>Turns to north what was measured with skew sensors. Only parts of tensors keep their skew.</summary>
    public static List<MtReading> Squared(List<MtReading> readings) => Turn(readings, reading => reading.Skew != default);

    /// <summary>The same reading, with its azimuth counted from a north that lies so many degrees clockwise.</summary>
    public MtReading FromNorthAt(double angle) => this with { Azimuth = Math.IEEERemainder(Azimuth - angle, 360) };

    private static List<MtReading> Turn(List<MtReading> readings, Func<MtReading, bool> isChosen)
    {
        var wholes = readings.Where(reading => isChosen(reading) && reading.CanTurn).GroupBy(reading => reading.Tensor)
            .Where(parts => parts.Count() == (parts.First().IsTipper ? 2 : 4))
            .Where(parts => parts.DistinctBy(part => part.Component).Count() == parts.Count())
            .ToDictionary(parts => parts.Key);
        return readings.ConvertAll(reading =>
        {
            if (!wholes.TryGetValue(reading.Tensor, out var parts))
            {
                return reading;
            }

            double Weight(MtReading part) => part.Skew.MagneticWeight(part.Azimuth, part.Column, reading.Column) *
                (part.IsTipper ? 1 : part.Skew.ElectricWeight(part.Azimuth, part.Row, reading.Row));

            // A slight turn must not cost a value its error because another part of the tensor has none.
            var sources = parts.Where(part => Math.Abs(Weight(part)) > (double.IsFinite(part.Std) ? 0 : 0.05));
            return reading with
            {
                Value = parts.Aggregate(Complex.Zero, (sum, part) => sum + (Weight(part) * part.Value)),
                Std = Math.Sqrt(sources.Sum(part => Math.Pow(Weight(part) * part.Std, 2))),
                Azimuth = 0,
                Skew = default,
            };
        });
    }
}
