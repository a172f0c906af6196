using System.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Pelton's dispersion of a material. It scales the whole conductivity tensor, from σ₀ at rest to σ₀/(1 − η) at the first instant.
/// </summary>
/// <param name="Chargeability">η.</param>
/// <param name="TimeConstant">τ in seconds; NaN if none was given.</param>
/// <param name="Exponent">c.</param>
internal readonly record struct ColeCole(double Chargeability, double TimeConstant, double Exponent)
{
    public const double UsualExponent = 0.5;

    /// <summary>ln(σ∞/σ₀). An inversion's parameter is its logarithm, so any value of that is a chargeability between 0 and 1.</summary>
    public double Strength => -Math.Log(1 - Chargeability);

    public static double ChargeabilityOf(double strength) => 1 - Math.Exp(-Math.Min(strength, Relaxation.MostStrength));

    /// <summary>The same with its parameter raised by a step.</summary>
    public ColeCole Stepped(double step) => this with { Chargeability = ChargeabilityOf(Strength * Math.Exp(step)) };

    /// <summary>σ(ω)/σ₀ at a frequency in Hz.</summary>
    public Complex Factor(double frequency) => At(frequency).Factor;

    /// <summary>The derivative of the logarithm of that factor by the parameter.</summary>
    public Complex LogSlope(double frequency) => At(frequency).LogSlope;

    public Relaxation At(double frequency) => Chargeability == 0
        ? default
        : new(Strength, Complex.FromPolarCoordinates(Math.Pow(2 * Math.PI * frequency * TimeConstant, Exponent), Exponent * Math.PI / 2));
}
