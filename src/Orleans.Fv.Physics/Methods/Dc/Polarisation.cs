using System.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Induced polarisation from the voltages of real ground. Each place has a strength q, and the ground of a shift t has the conductivity
/// σ exp(t q). A chargeability compares the shifts 0 and 1. At a frequency q is the phase of σ, and the complex ground is the shift i.
/// A voltage is analytic in t, so that of a few real shifts gives it, and every scheme and solver serves as it is.
/// </summary>
/// <param name="Frequency">In Hz, or null for a chargeability.</param>
internal readonly record struct Polarisation(double? Frequency)
{
    /// <summary>Values are in mV/V or mrad.</summary>
    public const double Milli = 1000;

    /// <summary>The q of a material.</summary>
    public double StrengthOf(ColeCole dispersion) =>
        Frequency is { } frequency ? dispersion.Factor(frequency).Phase : dispersion.Strength;

    public EarthModel EarthAt(EarthModel earth, double shift)
    {
        var self = this;
        double Factor(ColeCole dispersion) =>
            (self.Frequency is { } frequency ? dispersion.Factor(frequency).Magnitude : 1) * Math.Exp(shift * self.StrengthOf(dispersion));
        return earth.IsChargeable() ? earth.Frozen(Factor) with { Unfrozen = earth } : earth;
    }

    /// <summary>The shifts whose voltages are needed, zero first.</summary>
    /// <param name="strongest">The largest q.</param>
    public double[] Shifts(double strongest)
    {
        // So many pairs keep the error of a phase below a thousandth of the strongest.
        var pairs = strongest switch { 0 => 0, < 0.1 => 1, < 0.4 => 2, < 0.8 => 3, _ => 5 };
        return Frequency is null
            ? strongest > 0 ? [0, 1] : [0]
            : [0, .. Enumerable.Range(1, pairs).Select(k => Math.Sin(k * Math.PI / (2 * pairs))).SelectMany(t => new[] { -t, t })];
    }

    /// <summary>What a row reads: its voltage, and its apparent chargeability or phase.</summary>
    /// <param name="strongest">The largest q.</param>
    /// <param name="voltages">The row's, for each of the <see cref="Shifts"/>.</param>
    public (double Voltage, double Polarised) Read(double strongest, double[] voltages)
    {
        if (voltages.Length == 1 || voltages[0] == 0)
        {
            return (voltages[0], 0);
        }

        if (Frequency is null)
        {
            return (voltages[0], Milli * (1 - (voltages[1] / voltages[0])));
        }

        var voltage = Continued(Shifts(strongest), voltages, strongest);
        var sign = voltage.Real < 0 ? -1 : 1;
        return (sign * voltage.Magnitude, -Milli * (sign * voltage).Phase);
    }

    /// <summary>The value to first order in q, and its derivative, given d ln V / dt. Uniform q makes it exact.</summary>
    public (double Value, double Slope) Linearised(double rate)
    {
        // A row with a negative chargeability is near a null, where its voltage changes in proportion and not by a factor.
        var factor = Math.Exp(rate);
        return Frequency is null && rate < 0 ? (Milli * (1 - factor), -Milli * factor) : (-Milli * rate, -Milli);
    }

    /// <summary>Lagrange's polynomial at i, of the voltages without the exponential that uniform ground would give them.</summary>
    private static Complex Continued(double[] shifts, double[] voltages, double strongest)
    {
        var ends = voltages[^1] / voltages[^2];
        var rate = ends > 0 ? Math.Clamp(Math.Log(ends) / 2, -strongest, 0) : 0;
        var sum = Complex.Zero;
        foreach (var (own, voltage) in shifts.Zip(voltages))
        {
            var weight = shifts.Where(other => other != own)
                .Aggregate(Complex.One, (product, other) => product * (Complex.ImaginaryOne - other) / (own - other));
            sum += weight * voltage * Math.Exp(-rate * own);
        }

        return sum * Complex.FromPolarCoordinates(1, rate);
    }
}
