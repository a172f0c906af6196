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

    // Barren rock has about so much.
    private const double FaintStrength = 0.03;

    /// <summary>ln(σ∞/σ₀). An inversion's parameter is its logarithm, so any value of that is a chargeability between 0 and 1.</summary>
    public double Strength => -Math.Log(1 - Chargeability);

    public static double ChargeabilityOf(double strength) => 1 - Math.Exp(-Math.Min(strength, Relaxation.MostStrength));

    /// <summary>The same with its parameter raised by a step.</summary>
    public ColeCole Stepped(double step) => this with { Chargeability = ChargeabilityOf(Strength * Math.Exp(step)) };

    /// <summary>σ(ω)/σ₀ at a frequency in Hz.</summary>
    public Complex Factor(double frequency) => At(frequency).Factor;

    /// <summary>The derivative of the logarithm of that factor by the parameter.</summary>
    public Complex LogSlope(double frequency) => At(frequency).LogSlope;

    /// <summary>About the most by which the logarithms of its factor and of another's differ at any frequency.</summary>
    public double DistanceTo(ColeCole other)
    {
        var shift = Math.Abs(Exponent * Math.Log(TimeConstant / other.TimeConstant));
        var ofPace = double.IsNaN(shift) ? 0 : Math.Tanh(shift / 4) + (Math.Abs(Math.Log(Exponent / other.Exponent)) / 4);
        var weaker = Math.Min(Strength, other.Strength);
        return Math.Abs(Strength - other.Strength) + (weaker > 0 ? weaker * ofPace : 0);
    }

    /// <summary>
    /// What a contact with another is worth to a mesh, as the logarithm of a ratio of conductivities. The data of induced polarisation
    /// go with the strength, so it is about that of the ratio of the strengths, and negative towards the weaker.
    /// </summary>
    public double StepTo(ColeCole other) =>
        Math.CopySign(Math.Log(1 + (DistanceTo(other) / (Math.Min(Strength, other.Strength) + FaintStrength))), other.Strength - Strength);

    public Relaxation At(double frequency) => Chargeability == 0
        ? default
        : new(Strength, Complex.FromPolarCoordinates(Math.Pow(2 * Math.PI * frequency * TimeConstant, Exponent), Exponent * Math.PI / 2));
}
