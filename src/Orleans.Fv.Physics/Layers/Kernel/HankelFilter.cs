using System.Numerics;
using MathNet.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// The weights in ∫ K(λ) Jₙ(λr) dλ = Σ K(λⱼ) Wₙ(ln λⱼr) / r, for n of 0 and 1 and wavenumbers in equal ratios. A kernel is smooth in
/// ln λ, so its samples can be interpolated by a windowed sinc. W is the transform of that function, and its spectrum is the window
/// times the Mellin transform of Jₙ, which is a ratio of gamma functions.
/// </summary>
internal static class HankelFilter
{
    /// <summary>The step in ln λ. Kernels are analytic up to π/4 from the real axis, so the error is about exp(−π²/4 ÷ this).</summary>
    public const double Spacing = 0.125;

    /// <summary>W is tabulated at so many places in each step, so that all offsets share their wavenumbers.</summary>
    public const int PlacesInAStep = 4;

    public const double PlaceSpacing = Spacing / PlacesInAStep;

    /// <summary>The ln λr from which on the weights are only rounding.</summary>
    public const double Reach = 7;

    private const int FirstPlace = (int)(-64 / PlaceSpacing), LastPlace = (int)(Reach / PlaceSpacing);

    private static readonly double[][] Tables = [Table(0), Table(1)];

    /// <summary>Wₙ at ln λr = place × <see cref="PlaceSpacing"/>.</summary>
    public static double Weight(int order, int place) => place is < FirstPlace or > LastPlace ? 0 : Tables[order][place - FirstPlace];

    private static double[] Table(int order)
    {
        const double Nyquist = Math.PI / Spacing, Taper = Nyquist / 8, Step = 0.1;
        (double Frequency, double Size, double Phase)[] spectrum =
        [
            .. from index in Enumerable.Range(0, (int)(2 * Nyquist / Step))
               let frequency = index * Step
               select (
                   frequency,
                   (index == 0 ? 0.5 : 1) * Step * Spacing / (2 * Math.PI) * SpecialFunctions.Erfc((frequency - Nyquist) / Taper),
                   (frequency * Math.Log(2)) + (2 * PhaseOfGamma(new((order + 1) / 2.0, frequency / 2)))),
        ];

        // Where Jₙ varies slowly the rule is the trapezoidal one, whose closed form keeps the digits of the small weights.
        return [.. Enumerable.Range(FirstPlace, LastPlace - FirstPlace + 1).Select(place => place * PlaceSpacing).Select(x => x < -1
            ? Spacing * Math.Exp(x) * SmallBessel(order, Math.Exp(x))
            : spectrum.Sum(wave => wave.Size * Math.Cos((wave.Frequency * x) - wave.Phase)))];
    }

    /// <summary>The power series of J₀ or J₁, for an argument below 1.</summary>
    private static double SmallBessel(int order, double argument)
    {
        var (sum, term) = (0.0, order == 0 ? 1 : argument / 2);
        for (var k = 1; k <= 10; k++)
        {
            (sum, term) = (sum + term, -term * argument * argument / (4 * k * (k + order)));
        }

        return sum;
    }

    /// <summary>Stirling's series, after the recurrence has moved the argument to where that is exact.</summary>
    private static double PhaseOfGamma(Complex z)
    {
        var phase = 0.0;
        for (; z.Real < 30; z += 1)
        {
            phase -= z.Phase;
        }

        var inverseSquare = 1 / (z * z);
        var series = ((1.0 / 12) - (inverseSquare * ((1.0 / 360) - (inverseSquare * ((1.0 / 1260) - (inverseSquare / 1680)))))) / z;
        return phase + (((z - 0.5) * Complex.Log(z)) - z + series).Imaginary;
    }
}
