using System.Numerics;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>The closed forms of a half-space (Ward and Hohmann, 1988) with Pelton's resistivity, and their transients.</summary>
internal sealed record ColeColeHalfSpace(double Resistivity, double Chargeability, double TimeConstant, double Exponent)
{
    public Material Material =>
        Material.FromResistivity(Resistivity) with { Chargeability = Chargeability, TimeConstant = TimeConstant, Exponent = Exponent };

    public EarthModel Earth => new() { Layers = [new(0, Material)] };

    /// <summary>
    /// What a spectrum gives for a gate after a survey's pulse has ended. Bromwich's line is bent a little into the left half-plane,
    /// where the integrand dies, and passes no pole on the way.
    /// </summary>
    public static double Transient(Func<Complex, Complex> spectrum, TdemSurvey survey, Gate gate, bool isSlope)
    {
        const double Step = 0.04, Bend = 0.2;
        WaveformPoint[] points = survey.Waveform.IsEmpty ? [new(0, 1), new(0, 0)] : [.. survey.Waveform];
        static Complex MeanGrowth(Complex x) => x.Magnitude < 1e-4 ? 1 + (x / 2) + (x * x / 6) : (Complex.Exp(x) - 1) / x;
        var (sum, atRest) = (0.0, spectrum(0));
        for (var u = -60.0; u < 5.5; u += Step)
        {
            var s = Complex.FromPolarCoordinates(Math.Exp(u) / (gate.Time - points[^1].Time), (Math.PI / 2) + Bend);
            var changes = points.Zip(points.Skip(1), (from, to) =>
                (to.Current - from.Current) * Complex.Exp(s * (gate.Time - to.Time)) * MeanGrowth(s * (to.Time - from.Time)));
            var filtered = survey.Filters.Aggregate(spectrum(s), (value, filter) => s / (2 * Math.PI * filter.Cutoff) is var x
                ? value / (filter.Order == 1 ? 1 + x : 1 + (Math.Sqrt(2) * x) + (x * x))
                : 0);
            var repeats = survey.Period is { } period ? 1 / (1 + Complex.Exp(s * period / 2)) : 1;
            sum += ((filtered - atRest) * changes.Aggregate(Complex.Add) * repeats * MeanGrowth(s * gate.Duration) * (isSlope ? s : 1))
                .Imaginary;
        }

        return Step * sum / Math.PI;
    }

    public Complex ResistivityAt(Complex s) =>
        Resistivity * (1 - (Chargeability * (1 - (1 / (1 + (s == 0 ? 0 : Complex.Pow(s * TimeConstant, Exponent)))))));

    /// <summary>Bz in the middle of a circle of unit current.</summary>
    public Complex InLoop(double radius, Complex s)
    {
        var x = radius * Complex.Sqrt(s * Mu0 / ResistivityAt(s));
        var (series, term) = (new Complex(0.5, 0), new Complex(1.0 / 24, 0) * x * x);
        for (var n = 4; n < 24; term *= -x / ++n)
        {
            series -= (n - 1) * (n - 3) * term;
        }

        return Mu0 / radius * (x.Magnitude < 1 ? series : (3 - ((3 + (3 * x) + (x * x)) * Complex.Exp(-x))) / (x * x));
    }

    /// <summary>E in line with a grounded dipole of unit moment.</summary>
    public Complex InLine(double offset, Complex s) => offset * Complex.Sqrt(s * Mu0 / ResistivityAt(s)) is var x
        ? ResistivityAt(s) * (1 + ((1 + x) * Complex.Exp(-x))) / (2 * Math.PI * Math.Pow(offset, 3))
        : 0;
}
