using System.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>A <see cref="ColeCole"/> at one frequency.</summary>
/// <param name="Strength">ln(σ∞/σ₀).</param>
/// <param name="Argument">(iωτ)^c.</param>
internal readonly record struct Relaxation(double Strength, Complex Argument)
{
    // Far above this the chargeability would round to 1.
    public const double MostStrength = 30;

    /// <summary>σ(ω)/σ₀.</summary>
    public Complex Factor => (1 + Argument) / Divisor;

    /// <summary>The derivative of the logarithm of that factor by the logarithm of the strength.</summary>
    public Complex LogSlope => Strength * (1 - (1 / Divisor));

    private Complex Divisor => 1 + (Math.Exp(-Strength) * Argument);

    public Relaxation Stepped(double step) => this with { Strength = Math.Min(Strength * Math.Exp(step), MostStrength) };
}
